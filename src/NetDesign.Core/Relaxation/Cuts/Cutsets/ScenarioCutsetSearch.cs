using NetDesign.Jobs;
using NetDesign.Relaxation.Capacity;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Looks for violated <see cref="ScenarioCutsets"/>: next to the sets whose cuts are tight, and among random clusters.
/// </summary>
internal sealed class ScenarioCutsetSearch
{
    /// <summary>Of the scenarios that a set could violate, only this many with the least slack are rounded.</summary>
    private const int MostScenarios = 3;

    private const int MostDivisors = 6;

    private readonly FlowModel model;
    private readonly Problem problem;
    private readonly LevelPoint point;
    private readonly WorkMeter meter;
    private readonly Random random = new(1);
    private readonly Commodity[][] tables;
    private readonly long[] nodeHashes;
    private readonly HashSet<long> seen = [];
    private readonly bool anyShares, allShare, allTwoWay;

    /// <summary>For each link, the scenarios of the first table in which it has failed.</summary>
    private readonly int[][] failuresOf;

    // What is known of the set in hand.
    private readonly List<(int Link, int Times)> crossing = [];
    private readonly List<double> divisors = [];
    private readonly List<(double Slack, int Scenario, double Demand)> doubtful = [];
    private readonly double[] lostMean, lostLeast, dropped;
    private readonly List<int> touched = [];

    public ScenarioCutsetSearch(FlowModel model, LevelPoint point, WorkMeter meter)
    {
        (this.model, problem, this.point, this.meter) = (model, model.Problem, point, meter);
        tables = [.. problem.Tables.Select(table => table.Where(commodity => commodity.NeedsRouting).ToArray())];
        nodeHashes = [.. Enumerable.Range(0, problem.Nodes).Select(_ => random.NextInt64())];
        anyShares = model.Links.Any(link => link.Direction == LinkDirection.Undirected);
        allShare = model.Links.All(link => link.Direction == LinkDirection.Undirected);
        allTwoWay = model.Links.All(link => link.IsTwoWay);
        var failures = problem.Scenarios.Index().Where(each => each.Item.Table == 0)
            .SelectMany(each => each.Item.FailedLinks, (each, link) => (link, each.Index))
            .ToLookup(each => each.link, each => each.Index);
        failuresOf = [.. model.Links.Select((_, link) => failures[link].ToArray())];
        (lostMean, lostLeast) = (new double[problem.Scenarios.Length], new double[problem.Scenarios.Length]);
        dropped = new double[model.Nodes];
    }

    /// <summary>
    /// The most violated inequality of each set that it tries, until it has enough or has done this much work.
    /// </summary>
    public List<(double Violation, CutDefinition Cut)> Find(
        IEnumerable<bool[]> tight, double work, double leastViolation, int enough)
    {
        var found = new List<(double, CutDefinition)>();
        var (started, repeats) = (meter.Spent, 0);
        seen.Clear();
        bool[][] near = [.. tight];
        random.Shuffle(near);
        foreach (var inside in near.Concat(near.SelectMany(Neighbours))
            .TakeWhile(_ => meter.Spent < started + work / 2 && found.Count < enough))
            Visit(inside);
        foreach (var inside in NodeSets.Propose(model, point.Capacities, random))
        {
            // A small network soon has no new set to offer.
            repeats = Visit(inside) ? 0 : repeats + 1;
            if (meter.Spent >= started + work || found.Count >= enough || repeats > 8 * model.Nodes || meter.IsCancelled)
                break;
        }

        return found;

        bool Visit(bool[] inside)
        {
            var hash = 0L;
            for (var node = 0; node < inside.Length; node++)
                hash ^= inside[node] != inside[0] ? nodeHashes[node] : 0;
            meter.Add(1.5 + 0.03 * inside.Length);
            if (hash == 0 || !seen.Add(hash))
                return false;
            var outside = Array.ConvertAll(inside, member => !member);
            var best = (Violation: leastViolation, Cut: (CutDefinition?)null);
            if (anyShares)
                Examine(inside, bothWays: true, ref best);
            foreach (var side in allShare ? [] : new[] { inside, outside })
            {
                // Where every link is two-way, both sides have the same links, and one cut will do.
                if (!allTwoWay)
                    Keep(ref best);
                Examine(side, bothWays: false, ref best);
            }

            Keep(ref best);
            return true;
        }

        void Keep(ref (double Violation, CutDefinition? Cut) best)
        {
            if (best.Cut is not null)
                found.Add((best.Violation, best.Cut));
            best = (leastViolation, null);
        }
    }

    /// <summary>The sets that differ in one node at the border.</summary>
    private IEnumerable<bool[]> Neighbours(bool[] inside)
    {
        var border = model.Links.Where((link, index) => inside[link.From] != inside[link.To] && point.Capacities[index] > 0);
        foreach (var node in border.SelectMany(link => new[] { link.From, link.To }).Distinct())
        {
            bool[] moved = [.. inside];
            moved[node] = !moved[node];
            yield return moved;
        }
    }

    private void Examine(bool[] inside, bool bothWays, ref (double Violation, CutDefinition? Cut) best)
    {
        var (mean, least) = Cross(inside, bothWays);
        divisors.Clear();
        for (var table = 0; table < tables.Length; table++)
        {
            var (demand, intact) = (Demand(table, inside, bothWays), table * (problem.Scenarios.Length / tables.Length));
            doubtful.Clear();

            // If each link's lowest level in the point is enough, no rounding can cut the point off.
            foreach (var failure in touched)
            {
                var left = demand - (problem.Scenarios[failure].FailedSite is >= 0 and var site ? dropped[site] : 0);
                if (least - lostLeast[failure] < left * (1 - Tolerances.SmallestGap))
                    doubtful.Add((mean - lostMean[failure] - left, intact + failure, left));
            }

            if (doubtful.Count == 0)
                continue;
            if (divisors.Count == 0)
                ChooseDivisors();
            doubtful.Sort();
            foreach (var (_, scenario, left) in doubtful.Take(MostScenarios))
                Round(new(inside, bothWays, scenario, 0, AnyLink: false), left, ref best);
            if (problem.SurvivesAnyLink)
                Round(new(inside, bothWays, intact, 0, AnyLink: true), demand, ref best);
        }
    }

    /// <summary>
    /// Lists the crossing links that have capacity, and sums their mean and least capacity, in all and by failure.
    /// </summary>
    private (double Mean, double Least) Cross(bool[] inside, bool bothWays)
    {
        crossing.Clear();
        touched.ForEach(failure => lostMean[failure] = lostLeast[failure] = 0);
        touched.Clear();
        touched.Add(0);
        var (mean, least) = (0.0, 0.0);
        for (var link = 0; link < model.Links.Length; link++)
        {
            if (point.Capacities[link] == 0
                || ScenarioCutsets.Crossings(model.Links[link], inside, bothWays) is not (> 0 and var times))
                continue;
            crossing.Add((link, times));
            var (ownMean, ownLeast) =
                (times * point.Capacities[link], times * model.Stairs[link].Capacity(point.LowestOf(link)));
            (mean, least) = (mean + ownMean, least + ownLeast);
            foreach (var failure in failuresOf[link])
            {
                if (lostMean[failure] == 0)
                    touched.Add(failure);
                (lostMean[failure], lostLeast[failure]) = (lostMean[failure] + ownMean, lostLeast[failure] + ownLeast);
            }
        }

        meter.Add(0.3 + 0.006 * model.Links.Length + 0.02 * touched.Count);
        return (mean, least);
    }

    /// <summary>The demand across the cut. Also notes how much of it the failure of each site would drop.</summary>
    private double Demand(int table, bool[] inside, bool bothWays)
    {
        var (demand, sitesFail) = (0.0, problem.SurvivesAnySite);
        Array.Clear(dropped);
        foreach (var commodity in tables[table])
        {
            var leaving = ScenarioCutsets.Leaving(commodity, inside);
            var across = bothWays ? Math.Abs(leaving) : leaving;
            if (across <= 0)
                continue;
            demand += across;
            foreach (var end in sitesFail ? commodity.Ends : [])
                dropped[end.Node] += across;
        }

        meter.Add(0.01 * tables[table].Length);
        return demand;
    }

    /// <summary>None, the sizes of a link's modules if they are few, and what the levels in the point add.</summary>
    private void ChooseDivisors()
    {
        divisors.Add(0);
        foreach (var (link, times) in crossing)
        {
            var (modules, stairs) = (model.Links[link].Modules, model.Stairs[link]);
            if (point.LowestOf(link) == point.HighestOf(link))
                continue;
            if (modules.Count <= 3 && model.Links[link].MaxModules != 1)
            {
                foreach (var module in modules)
                    Offer(times * problem.MaxUtilisation * module.Capacity);
                continue;
            }

            Offer(times * (stairs.Capacity(point.HighestOf(link)) - stairs.Capacity(point.LowestOf(link))));
            Offer(times * (stairs.Capacity(point.HighestOf(link)) - stairs.Capacity(0)));
            Offer(times * (stairs.Capacity(1) - stairs.Capacity(0)));
        }

        void Offer(double divisor)
        {
            if (divisors.Count <= MostDivisors && !divisors.Contains(divisor))
                divisors.Add(divisor);
        }
    }

    private void Round(ScenarioCutsetDefinition cut, double demand, ref (double Violation, CutDefinition? Cut) best)
    {
        var failed = problem.Scenarios[cut.Scenario].FailedLinks;
        foreach (var (link, times) in crossing)
            demand -= cut.AnyLink || failed.Contains(link) ? 0 : times * model.Stairs[link].Capacity(0);
        if (demand <= 0)
            return;
        foreach (var divisor in divisors)
        {
            var (shape, violation) = (new CutsetShape(demand * (1 - Tolerances.Feasibility), divisor, cut.AnyLink), 1.0);
            foreach (var (link, times) in crossing)
            {
                if (failed.Contains(link))
                    continue;
                var stairs = model.Stairs[link];
                var existing = cut.AnyLink ? 0 : stairs.Capacity(0);
                for (var entry = point.Starts[link]; entry < point.Starts[link + 1]; entry++)
                    violation -= point.Shares[entry] * shape.Of(times * (stairs.Capacity(point.Levels[entry]) - existing));
            }

            // Of equal cuts the later is kept, since rounding and the failure of any link make it stronger elsewhere.
            if (violation >= best.Violation - Tolerances.SmallestGap)
                best = (violation, cut with { Divisor = divisor });
        }

        meter.Add(0.2 + 0.05 * divisors.Count * (2 + crossing.Count));
    }
}
