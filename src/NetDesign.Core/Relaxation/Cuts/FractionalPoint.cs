namespace NetDesign.Relaxation.Cuts;

/// <summary>The solution that cuts are to remove: shares of levels, and amounts of flow or only its cost.</summary>
internal sealed class FractionalPoint(FlowModel model)
{
    private const double Negligible = 1e-9;

    /// <summary>The levels that have a share on each link, the lowest first.</summary>
    public List<(int Level, double Capacity, double Share)>[] Levels { get; } =
        [.. model.Links.Select(_ => new List<(int, double, double)>())];

    /// <summary>The flows on each arc.</summary>
    public List<(int Flow, double Amount)>[] Flows { get; } =
        [.. Enumerable.Range(0, 2 * model.Links.Length).Select(_ => new List<(int, double)>())];

    /// <summary>Each link's mean capacity.</summary>
    public double[] Capacities { get; } = new double[model.Links.Length];

    /// <summary>What a bounder without flows pays for them, above <see cref="CutSeparator.LeastFlowCost"/>.</summary>
    public double FlowCost { get; set; }

    /// <summary>Whether it is an ascent's average, whose small shares are noise.</summary>
    public bool IsAveraged { get; set; }

    /// <summary>The cuts that hold the point in place, where the bounder knows them.</summary>
    public IReadOnlyList<Cut> Binding { get; set; } = [];

    public void Clear()
    {
        Array.ForEach(Levels, levels => levels.Clear());
        Array.ForEach(Flows, flows => flows.Clear());
        Array.Clear(Capacities);
    }

    public void AddLevel(int link, int level, double share)
    {
        if (Math.Abs(share) <= Negligible)
            return;
        var (levels, capacity, place) = (Levels[link], model.Stairs[link].Capacity(level), Levels[link].Count);
        while (place > 0 && levels[place - 1].Level > level)
            place--;
        if (place > 0 && levels[place - 1].Level == level)
            levels[place - 1] = (level, capacity, levels[place - 1].Share + share);
        else
            levels.Insert(place, (level, capacity, share));
        Capacities[link] += share * capacity;
    }

    public void AddFlow(int arc, int flow, double amount)
    {
        if (amount > Negligible * model.Amounts[flow])
            Flows[arc].Add((flow, amount));
    }

    public int LowestOf(int link) => Levels[link] is [var first, ..] ? first.Level : 0;

    public int HighestOf(int link) => Levels[link] is [.., var last] ? last.Level : 0;

    public double CostOf(int link) => Levels[link].Sum(each => each.Share * model.Stairs[link].Cost(each.Level));

    public double Violation(Cut cut)
    {
        var violation = cut.RightSide - FlowPart(cut);
        foreach (var term in cut.Terms)
        {
            foreach (var (level, _, share) in Levels[term.Link])
                violation -= share * term.LevelCoefficient(level);
        }

        return violation;
    }

    /// <summary>What flows and their cost add to a cut's left side.</summary>
    public double FlowPart(Cut cut)
    {
        var sum = FlowCost * cut.FlowCostCoefficient;
        foreach (var term in cut.HasFlows ? cut.Terms : [])
        {
            for (var arc = 2 * term.Link; term.FlowCoefficient != 0 && arc <= 2 * term.Link + 1; arc++)
            {
                foreach (var (flow, amount) in Flows[arc])
                    sum += amount * cut.FlowCoefficient(term, arc, flow);
            }
        }

        return sum;
    }

    /// <summary>The levels with the point's capacities and no more than its costs, or null if some link lies between levels.</summary>
    public int[]? WholeLevels()
    {
        var levels = new int[Levels.Length];
        foreach (var (link, stairs) in model.Stairs.Index())
        {
            if ((levels[link] = LowestOf(link)) == HighestOf(link))
                continue;
            var upper = Math.Clamp(stairs.LevelFor(Capacities[link]), LowestOf(link) + 1, HighestOf(link));
            var fraction = (Capacities[link] - stairs.Capacity(upper - 1)) / (stairs.Capacity(upper) - stairs.Capacity(upper - 1));
            levels[link] = fraction > 0.5 ? upper : upper - 1;
            if (Math.Min(fraction, 1 - fraction) > Tolerances.Whole
                || stairs.Cost(levels[link]) - CostOf(link) > 2 * Tolerances.Whole * stairs.Cost(upper))
                return null;
        }

        return levels;
    }

    /// <summary>The lowest levels that have the point's capacities.</summary>
    public int[] RoundedUp() => [.. model.Stairs.Select(
        (stairs, link) => Math.Clamp(stairs.LevelFor(Capacities[link] * (1 - Negligible)), LowestOf(link), HighestOf(link)))];
}
