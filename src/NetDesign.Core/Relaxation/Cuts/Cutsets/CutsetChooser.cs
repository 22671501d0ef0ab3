namespace NetDesign.Relaxation.Cuts;

/// <summary>One of the <see cref="Cutsets"/> of a set, with its violation in modules, and its promise as a depth.</summary>
internal readonly record struct CutsetChoice(double Violation, double Promise, Way Way, int Scenario, double Divisor, bool AnyLink)
{
    public static CutsetChoice None => new(double.NegativeInfinity, double.NegativeInfinity, Way.Both, 0, 0, false);
}

/// <summary>Chooses the scenario and the divisor that give the most violated of the <see cref="Cutsets"/> of one set.</summary>
internal sealed class CutsetChooser
{
    /// <summary>Only this many scenarios with the least slack are rounded, each by at most this many divisors.</summary>
    private const int MostScenarios = 3, MostDivisors = 6;

    private readonly Problem problem;
    private readonly FractionalPoint point;
    private readonly WorkMeter meter;
    private readonly NodeSet set;

    /// <summary>For each link, the scenarios of the first table in which it has failed.</summary>
    private readonly int[][] failuresOf;

    private readonly List<(int Link, int Times)> crossing = [];
    private readonly List<double> divisors = [];
    private readonly List<(double Slack, int Scenario, double Demand)> doubtful = [];

    /// <summary>The scenarios in which a crossing link fails, after the one in which none does.</summary>
    private readonly List<int> failures = [];

    /// <summary>The mean and the least capacity that each of those loses.</summary>
    private readonly (double Mean, double Least)[] lost;

    public CutsetChooser(CutSeparator separator, NodeSet set)
    {
        (problem, point, meter, this.set) = (separator.Model.Problem, separator.Point, separator.Meter, set);
        var failed = problem.Scenarios.Index().Where(each => each.Item.Table == 0)
            .SelectMany(each => each.Item.FailedLinks, (each, link) => (link, each.Index))
            .ToLookup(each => each.link, each => each.Index);
        failuresOf = [.. problem.Links.Select((_, link) => failed[link].ToArray())];
        lost = new (double, double)[problem.Scenarios.Length];
    }

    /// <summary>Where no inequality can be violated, only the promise is set, from how nearly full the cut is.</summary>
    public CutsetChoice Choose(Way way)
    {
        var (mean, least) = Cross(way);
        var (best, bestMerit, nearest) = (CutsetChoice.None, double.NegativeInfinity, double.NegativeInfinity);
        for (var table = 0; table < problem.Tables.Length; table++)
        {
            var (demand, intact) = (set.Demand(table, way), table * (problem.Scenarios.Length / problem.Tables.Length));
            var kept = set.ProtectedPartOf(table);
            var afterFailure = kept == table ? demand : set.Demand(kept, way);
            doubtful.Clear();
            foreach (var failure in demand > 0 ? failures : [])
            {
                var left = problem.Scenarios[failure].FailedSite is >= 0 and var site ? set.Demand(kept, way, site)
                    : failure == 0 ? demand : afterFailure;
                var slack = mean - lost[failure].Mean - left;
                nearest = Math.Max(nearest, -slack / demand);

                // If each link's lowest level in the point is enough, no rounding can cut the point off.
                if (least - lost[failure].Least < left * (1 - Tolerances.SmallestGap))
                    doubtful.Add((slack, intact + failure, left));
            }

            doubtful.Sort();
            for (var index = 0; index < Math.Min(doubtful.Count, MostScenarios); index++)
                Round(doubtful[index].Scenario, anyLink: false, doubtful[index].Demand);
            if (doubtful.Count > 0 && problem.SurvivesAnyLink)
                Round(intact, anyLink: true, afterFailure);
        }

        return double.IsFinite(best.Promise) ? best : best with { Promise = nearest / Math.Sqrt(1 + crossing.Count) };

        void Round(int scenario, bool anyLink, double demand)
        {
            var failed = problem.Scenarios[scenario].FailedLinks;
            foreach (var (link, times) in crossing)
                demand -= anyLink || failed.Contains(link) ? 0 : times * problem.Staircases[link].Capacity(0);
            var unrounded = 0.0;
            foreach (var divisor in demand > 0 ? Divisors() : [])
            {
                var module = divisor > 0 ? divisor : divisors.Count > 1 ? divisors[^1] : demand;
                var modules = Math.Max(anyLink ? 2 : 1, Math.Ceiling(demand / module));

                // Rounding gains no more than raising the demand to whole modules would.
                var mostShare = divisor > 0 ? 1 - unrounded * demand / (divisor * Math.Ceiling(demand / divisor)) : 1;
                if (Merit(mostShare, modules) < bestMerit - Tolerances.SmallestGap)
                    continue;
                var shape = new CutsetShape(demand * (1 - Tolerances.Feasibility), divisor, anyLink);
                var share = 1 - Supplied(shape, anyLink, failed);
                unrounded = divisor > 0 ? unrounded : 1 - share;

                // Of equal cuts the later is kept, since rounding and the failure of any link make it stronger elsewhere.
                if (Merit(share, modules) < bestMerit - Tolerances.SmallestGap)
                    continue;
                var promise = share * Math.Sqrt(modules / (1 + crossing.Count));
                (best, bestMerit) = (new(share * modules, promise, way, scenario, divisor, anyLink), Merit(share, modules));
            }
        }
    }

    /// <summary>A violation counts as a share of the right side. Slack counts in modules, because that is what a sum loses.</summary>
    private static double Merit(double share, double modules) => share > 0 ? share : share * modules;

    /// <summary>Lists the crossing links, and sums their mean and least capacity, in all and by failure.</summary>
    private (double Mean, double Least) Cross(Way way)
    {
        failures.ForEach(failure => lost[failure] = default);
        failures.Clear();
        failures.Add(0);
        crossing.Clear();
        divisors.Clear();
        var (mean, least) = (0.0, 0.0);
        foreach (var link in set.Border)
        {
            if (Cutsets.Crossings(problem.Links[link], set.Inside, way) is not (> 0 and var times))
                continue;
            crossing.Add((link, times));
            var (ownMean, ownLeast) = (times * point.Capacities[link], times * point.Levels[link][0].Capacity);
            (mean, least) = (mean + ownMean, least + ownLeast);
            foreach (var failure in failuresOf[link])
            {
                if (lost[failure].Mean == 0)
                    failures.Add(failure);
                lost[failure] = (lost[failure].Mean + ownMean, lost[failure].Least + ownLeast);
            }
        }

        meter.Add(0.2 + 0.02 * (set.Border.Count + failures.Count));
        return (mean, least);
    }

    /// <summary>None, and for each fractional link its few sizes of module, or else what its levels in the point add.</summary>
    private List<double> Divisors()
    {
        if (divisors.Count > 0)
            return divisors;
        divisors.Add(0);
        foreach (var (link, times) in crossing)
        {
            var (own, stairs, levels) = (problem.Links[link], problem.Staircases[link], point.Levels[link]);
            if (levels.Count > 1 && own.Modules.Count <= 3)
            {
                for (var module = 0; module < own.Modules.Count; module++)
                    Offer(times * problem.MaxUtilisation * own.Modules[module].Capacity);
            }
            else if (levels.Count > 1)
            {
                Offer(times * (levels[^1].Capacity - levels[0].Capacity));
                Offer(times * (levels[^1].Capacity - stairs.Capacity(0)));
                Offer(times * (stairs.Capacity(1) - stairs.Capacity(0)));
            }
        }

        return divisors;

        void Offer(double divisor)
        {
            if (divisors.Count <= MostDivisors && !divisors.Contains(divisor))
                divisors.Add(divisor);
        }
    }

    /// <summary>The left side at the point, where the right side is 1.</summary>
    private double Supplied(CutsetShape shape, bool anyLink, int[] failed)
    {
        var (sum, steps) = (0.0, 0);
        foreach (var (link, times) in crossing)
        {
            if (failed.Contains(link))
                continue;
            var existing = anyLink ? 0 : problem.Staircases[link].Capacity(0);
            foreach (var (_, capacity, share) in point.Levels[link])
                sum += share * shape.Of(times * (capacity - existing));
            steps += 1 + point.Levels[link].Count;
        }

        meter.Add(0.1 + 0.012 * steps);
        return sum;
    }
}
