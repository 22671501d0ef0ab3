namespace NetDesign.Heuristics;

/// <summary>Decides what to buy when, once each period's routes are known. Links are then independent but for the budgets.</summary>
internal sealed class Scheduling(PeriodProblems periods)
{
    /// <summary>The most ways to reach a period that the search along one link keeps.</summary>
    private const int MostStates = 24;

    private readonly Purchases purchases = periods.Purchases;
    private readonly Staircase[] stairs = periods.Purchases.Staircases;
    private readonly int[] trial = new int[periods.Purchases.All.Length];
    private readonly Couplings couplings = periods.Timeline.Couplings;
    private readonly double utilisation = periods.Network.Requirements.MaxUtilisation;

    /// <summary>The work of all calls so far.</summary>
    public double Work { get; private set; }

    /// <summary>
    /// A checked design with these routes, which fit into these capacities of the purchases. If their levels are a design, it costs no
    /// more than they do; the search's exactness depends on that.
    /// </summary>
    public CheckedDesign? Fit(MeasuredRoutes[] routes, double[] capacities)
    {
        int[] plan = [.. stairs.Zip(capacities, LevelOf)];
        for (var link = 0; link < purchases.ModulesOn.Length; link++)
            purchases.PlaceSetup(link, plan);
        for (var link = 0; link < purchases.ModulesOn.Length; link++)
            Reschedule(link, Needs(link, routes), plan);
        BringForward(plan);
        Work += 0.05 * plan.Length * (2 + periods.Count);
        var design = Timeline.Join(plan, routes.Select(own => (own.Routes, own.Reroutes)));
        return PlanChecker.Check(periods.Network, design, [.. routes.Select(own => own.Traffic)], out _);
    }

    /// <summary>Beside a vast existing capacity, the first level that fits within the tolerance may be too low.</summary>
    private static int LevelOf(Staircase own, double capacity)
    {
        var level = Math.Min(own.Top, own.LevelFor(capacity));
        while (level < own.Top && own.Capacity(level) < capacity)
            level++;
        return level;
    }

    /// <summary>The capacity that a link must have reached in each period.</summary>
    private double[] Needs(int link, MeasuredRoutes[] routes)
    {
        var most = 0.0;
        var needs = Array.ConvertAll(routes, own => most = Math.Max(most, own.Traffic.WorstLoads[link]));
        needs[^1] = Math.Max(most, utilisation * periods.Network.Links[link].MinCapacity);
        return needs;
    }

    /// <summary>Takes the cheapest schedule that it finds, and then drops single levels, as far as no rule is broken by it.</summary>
    private void Reschedule(int link, double[] needs, int[] plan)
    {
        var own = purchases.ModulesOn[link];
        if (own.All(purchase => plan[purchase] == 0) && couplings.OfLink[link].All(rule => rule.Holds(plan)))
            return;
        if (purchases.Mixes[link] is { } mixes && Cheapest(link, mixes, needs) is { } cheapest)
        {
            foreach (var (period, level) in cheapest.Index())
                purchases.Buy(link, period, mixes.ModuleCounts(level), trial);
            if (TryLevels(link, Array.ConvertAll(own, purchase => trial[purchase]), needs, plan))
                return;
        }

        for (var place = 0; place < own.Length; place++)
        {
            var levels = Array.ConvertAll(own, purchase => plan[purchase]);
            while (levels[place]-- > 0 && TryLevels(link, levels, needs, plan))
                Work += 1;
        }
    }

    private bool TryLevels(int link, int[] levels, double[] needs, int[] plan)
    {
        var own = purchases.ModulesOn[link];
        var (before, costBefore, heldBefore) = (Array.ConvertAll(own, purchase => plan[purchase]), CostOn(link, plan), HoldsOn(link, plan));
        var kept = Array.FindAll(couplings.Budgets, budget => budget.Holds(plan));
        Work += 1 + 0.02 * kept.Sum(budget => budget.Terms.Length);
        Set(levels);
        var suffices = needs.Select((need, period) =>
            Tolerances.Fits(need, purchases.Serving(link, period).Sum(purchase => stairs[purchase].Capacity(plan[purchase])))).All(fits => fits);
        if (suffices && HoldsOn(link, plan) && (!heldBefore || CostOn(link, plan) <= costBefore) && kept.All(budget => budget.Holds(plan)))
            return true;
        Set(before);
        return false;

        void Set(int[] chosen)
        {
            foreach (var (purchase, level) in own.Zip(chosen))
                plan[purchase] = level;
            purchases.PlaceSetup(link, plan);
        }
    }

    private bool HoldsOn(int link, int[] plan) => couplings.OfLink[link].All(rule => rule.Holds(plan));

    private double CostOn(int link, int[] plan) =>
        purchases.ModulesOn[link].Concat(purchases.SetupsOn[link]).Sum(purchase => stairs[purchase].Cost(plan[purchase]));

    /// <summary>
    /// A shortest path over periods and accumulated capacities. A period buys only if it must, and then what it or a later period
    /// needs, or its own need in whole modules of one type. The setup thus falls into the same period on every path.
    /// </summary>
    private int[]? Cheapest(int link, Staircase own, double[] needs)
    {
        var sizes = periods.Network.Links[link].Modules.Select(module => utilisation * module.Capacity).Where(size => size > 0).ToList();
        List<(double Capacity, double Cost, int[] Levels)> states = [(stairs[purchases.ModulesOn[link][0]].Capacity(0), 0, [])];
        foreach (var (period, discount) in periods.Timeline.Discounts.Index())
        {
            var reached = new List<(double Capacity, double Cost, int[] Levels)>();
            foreach (var (capacity, cost, levels) in states)
            {
                var lacking = needs[period] - capacity;
                var targets = Tolerances.Fits(needs[period], capacity) ? [0]
                    : needs[period..].Select(need => need - capacity).Concat(sizes.Select(size => size * Math.Ceiling(lacking / size)));
                foreach (var level in targets.Select(own.LevelFor).Distinct().Where(level => level <= own.Top))
                    reached.Add((capacity + own.Capacity(level), cost + discount * own.Cost(level), [.. levels, level]));
            }

            Work += 1 + 0.5 * reached.Count;
            var most = -1.0;
            states = [.. reached.OrderBy(state => (state.Cost, -state.Capacity)).Where(state => most < (most = Math.Max(most, state.Capacity))).Take(MostStates)];
        }

        return states is [var best, ..] ? best.Levels : null;
    }

    /// <summary>Mends the periods that are over their budgets, the latest first, by buying in the period before.</summary>
    private void BringForward(int[] plan)
    {
        for (var period = periods.Count - 1; period > 0; period--)
        {
            while (periods.Timeline.Periods[period].Budget is { } budget
                && purchases.Spending(plan)[period] - DesignChecker.SpendingLimit(budget) is > 0 and var excess)
            {
                // The cheapest link that is enough by itself, or else the dearest. A link takes its setup with it.
                var byLink = Enumerable.Range(0, plan.Length).Where(each => purchases.All[each].Period == period && plan[each] > 0)
                    .GroupBy(each => purchases.All[each].Link, (link, own) => (Link: link, Spent: own.Sum(each => purchases.Spending(each, plan[each]))));
                var (link, _) = byLink.MinBy(each => each.Spent >= excess ? (0, each.Spent) : (1, -each.Spent));
                var both = purchases.Counts(link, plan, period - 1, period);
                purchases.Buy(link, period - 1, both, plan);
                purchases.Buy(link, period, new int[both.Length], plan);
                purchases.PlaceSetup(link, plan);
                Work += 0.05 * plan.Length;
            }
        }
    }
}
