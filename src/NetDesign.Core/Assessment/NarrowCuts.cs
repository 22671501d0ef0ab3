namespace NetDesign.Assessment;

/// <summary>Which traffic between a cut's sites and the others is meant.</summary>
internal enum Crossing
{
    Leaving,
    Entering,
    BothWays,
}

/// <summary>Links that are the only way between some sites and all others, and cannot carry what must cross.</summary>
/// <param name="Sites">The smaller side.</param>
/// <param name="Way">The traffic that does not fit.</param>
/// <param name="Links">The working links that could carry it, those without capacity included.</param>
/// <param name="Capacity">What they can carry that way.</param>
/// <param name="Demand">The capacity that the traffic needs.</param>
internal sealed record NarrowCut(int[] Sites, Crossing Way, int[] Links, double Capacity, double Demand)
{
    public double Excess => Demand - Capacity;
}

/// <summary>Looks for cuts that explain why a loading leaves demand unserved. Each is checked by plain sums.</summary>
internal static class NarrowCuts
{
    private const int MostSitesForAllSplits = 12;
    private const int MostOriginsTried = 30;
    private const int MostSplitsTried = 500;
    private const int MostCuts = 3;

    /// <summary>
    /// The cuts that lack most, no two with a link in common. The loading has been served as well as it can be.
    /// </summary>
    public static List<NarrowCut> Find(Loading loading, CancellationToken cancellation)
    {
        // Demand that has no path at all would make every cut on its way look too small, so it gets a cut of its own.
        var cutOff = Array.FindAll(loading.Required, each => each.IsCutOff);
        var connected = Array.FindAll(loading.Required, each => !each.IsCutOff);
        List<NarrowCut> gaps = [.. Ranked(loading, cutOff, cancellation).Where(cut => cut.Capacity == 0).Take(1)];
        List<NarrowCut> chosen = [];
        foreach (var cut in Ranked(loading, connected, cancellation))
        {
            var isNew = chosen.TrueForAll(other => cut.Capacity > 0 && !other.Links.Intersect(cut.Links).Any());
            if (isNew && gaps.Count + chosen.Count < MostCuts)
                chosen.Add(cut);
        }

        return [.. gaps, .. chosen];
    }

    private static IEnumerable<NarrowCut> Ranked(Loading loading, Shipper[] shippers, CancellationToken cancellation)
    {
        if (shippers.All(shipper => shipper.Missing == 0))
            return [];
        var found = new List<NarrowCut>();
        foreach (var inside in Splits(loading, shippers))
        {
            cancellation.ThrowIfCancellationRequested();
            if (Measure(loading, shippers, inside) is { } cut)
                found.Add(cut);
        }

        // The conversion to float makes a tie of cuts that differ only by rounding.
        return found.OrderByDescending(cut => (float)cut.Excess).ThenBy(cut => cut.Links.Length)
            .ThenBy(cut => cut.Sites.Length);
    }

    private static IEnumerable<bool[]> Splits(Loading loading, Shipper[] shippers)
    {
        var sites = Enumerable.Range(0, loading.Network.Nodes.Count).ToArray();
        if (sites.Length <= MostSitesForAllSplits)
            return Enumerable.Range(1, (1 << (sites.Length - 1)) - 1)
                .Select(set => Array.ConvertAll(sites, site => (set >> site & 1) == 1));

        var lacking = shippers.Where(shipper => shipper.Missing > 0).OrderByDescending(shipper => shipper.Missing).ToList();
        var origins =
            lacking.Select(shipper => shipper.Origins.Where(end => end.Quota.Room > 0).Select(end => end.Node).ToArray())
            .DistinctBy(nodes => string.Join(' ', nodes)).Take(MostOriginsTried);
        var alone = lacking.SelectMany(shipper => shipper.Commodity.Ends).Select(end => end.Node).Distinct()
            .Select(node => Array.ConvertAll(sites, site => site == node));
        return origins.SelectMany(nodes => Surroundings(loading, nodes)).Concat(alone)
            .DistinctBy(inside => string.Concat(inside.Select(isInside => isInside ? '1' : '0')))
            .Take(MostSplitsTried);
    }

    /// <summary>
    /// The sites that some origins reach at all, over links with room, and within each distance by the links' prices.
    /// </summary>
    private static IEnumerable<bool[]> Surroundings(Loading loading, int[] origins)
    {
        yield return Array.ConvertAll(Distances(_ => 0), double.IsFinite);
        yield return Array.ConvertAll(Distances(arc => loading.CapacityOf(arc).Room > 0 ? 0 : 1), distance => distance == 0);
        var priced = Distances(arc => loading.CapacityOf(arc).Price);
        foreach (var radius in priced.Where(double.IsFinite).Distinct().Order())
            yield return Array.ConvertAll(priced, distance => distance <= radius);

        double[] Distances(Func<int, double> lengthOf)
        {
            var nearest = Enumerable.Repeat(double.PositiveInfinity, loading.Network.Nodes.Count).ToArray();
            foreach (var origin in origins)
            {
                var paths = loading.Search(origin, null, lengthOf);
                for (var site = 0; site < nearest.Length; site++)
                    nearest[site] = Math.Min(nearest[site], paths.DistanceTo(site));
            }

            return nearest;
        }
    }

    /// <summary>The way in which the links around these sites lack most, or null if they suffice.</summary>
    private static NarrowCut? Measure(Loading loading, Shipper[] shippers, bool[] inside)
    {
        if (2 * inside.Count(isInside => isInside) > inside.Length)
            inside = Array.ConvertAll(inside, isInside => !isInside);
        var (leaving, entering) = (0.0, 0.0);
        foreach (var shipper in shippers)
        {
            var net = loading.LeastWeight(shipper) * NetSupply(shipper, inside);
            (leaving, entering) = (leaving + Math.Max(0, net), entering + Math.Max(0, -net));
        }

        var links = loading.Network.Links;
        var across = Enumerable.Range(0, links.Count).Where(link => inside[links[link].From] != inside[links[link].To])
            .Except(loading.Scenario.FailedLinks).ToArray();
        int[] sites = [.. Enumerable.Range(0, inside.Length).Where(site => inside[site])];
        List<NarrowCut> ways =
        [
            Cut(Crossing.Leaving, leaving, link => link.IsTwoWay || inside[link.From] ? 1 : 0),
            Cut(Crossing.Entering, entering, link => link.IsTwoWay || inside[link.To] ? 1 : 0),
        ];

        // The two ways compete only on an undirected link. Where there is no capacity at all, both are lost.
        if (across.Any(link => links[link].Direction == LinkDirection.Undirected) || ways.TrueForAll(way => way.Capacity == 0))
            ways.Add(Cut(Crossing.BothWays, leaving + entering, link => link.Direction == LinkDirection.Bidirected ? 2 : 1));
        return ways.Where(cut => !Tolerances.Fits(cut.Demand, cut.Capacity)).MaxBy(cut => cut.Excess);

        NarrowCut Cut(Crossing way, double demand, Func<Link, int> timesUsable) => new(
            sites, way, Array.FindAll(across, link => timesUsable(links[link]) > 0),
            across.Sum(link => timesUsable(links[link]) * loading.Capacities[link]), demand);
    }

    /// <summary>What a commodity's sites inside offer beyond what they need.</summary>
    private static double NetSupply(Shipper shipper, bool[] inside)
    {
        var net = 0.0;
        foreach (var origin in shipper.Origins)
            net += inside[origin.Node] ? origin.Quota.Size : 0;
        foreach (var destination in shipper.Destinations)
            net -= inside[destination.Node] ? destination.Quota.Size : 0;
        return Math.Abs(net) > Tolerances.Rounding * shipper.Commodity.Amount ? net : 0;
    }
}
