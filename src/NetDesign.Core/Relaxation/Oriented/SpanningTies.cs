namespace NetDesign.Relaxation;

/// <summary>
/// Makes the bound pay for a whole tree even where no group of commodities reaches every site. Sites that demands join,
/// directly or through other sites, must be connected by links with capacity. So those links hold a tree, along which one
/// root can send a <i>tie</i> to each of the others: a flow that takes no capacity and costs nothing. All ties cross a
/// link in the same direction, so a link with any capacity gains the larger of what they gain forth and back.
/// </summary>
/// <param name="Root">Where all ties start.</param>
/// <param name="Ends">Where each ends.</param>
/// <param name="Amount">What each carries. It only sets the scale of its potentials beside those of the flows.</param>
internal sealed record SpanningTies(int Root, int[] Ends, double Amount)
{
    /// <summary>
    /// A tie carries this share of a site's mean demand. Hundreds of ties move on a link at once, so with more, their steps
    /// drown those of the flows.
    /// </summary>
    private const double AmountShare = 0.1;

    /// <summary>Ties start by paying this share of the setup costs, and leave the rest to the flows.</summary>
    private const double FirstShare = 0.8;

    /// <summary>Beside a group that reaches this share of the sites, ties only slow the ascent.</summary>
    private const double SpannedShare = 0.8;

    public static SpanningTies None { get; } = new(0, [], 0);

    /// <summary>
    /// The ties of the sites that demands join to the site with the most traffic. There are none if a group has nearly as
    /// many flows, since oriented linking then pays for the tree already.
    /// </summary>
    public static SpanningTies Of(Problem problem, int largestGroup)
    {
        var demands = problem.Commodities.Where(commodity => commodity.NeedsRouting)
            .SelectMany(each => new[] { each.Origin, each.Destination }, (each, site) =>
                (Site: site, Other: each.Origin + each.Destination - site, each.Amount))
            .ToLookup(end => end.Site);
        if (SpannedShare * demands.Count <= largestGroup + 1)
            return None;
        List<int> joined = [demands.MaxBy(site => site.Sum(end => end.Amount))!.Key];
        HashSet<int> seen = [.. joined];
        for (var next = 0; next < joined.Count; next++)
            joined.AddRange(demands[joined[next]].Select(end => end.Other).Where(seen.Add));
        return new SpanningTies(joined[0], [.. joined.Skip(1)], AmountShare * problem.TotalDemand / joined.Count);
    }

    /// <summary>
    /// Gives the ties potentials at which they pay for a cheapest tree of setup costs, and overpay no link. Sites are
    /// merged along ever dearer links, as in Kruskal's method. Around each set of sites without the root, one of its ties
    /// gets a step as high as the cost at which the set is merged, less that at which it was formed.
    /// </summary>
    public void Start(FlowModel model, double[] potentials)
    {
        if (Ends.Length == 0)
            return;
        SiteSet[] setOf = [.. Enumerable.Range(0, model.Nodes).Select(node => new SiteSet([node], Array.IndexOf(Ends, node), 0))];
        var links = model.Links.Select(link => (link.From, link.To, Cost: link.ExistingCapacity > 0 ? 0 : FirstShare * link.SetupCost));
        foreach (var (from, to, cost) in links.OrderBy(link => link.Cost))
        {
            if (ReferenceEquals(setOf[from], setOf[to]))
                continue;
            SiteSet[] parts = [setOf[from], setOf[to]];
            foreach (var part in parts.Where(part => part.Tie >= 0 && !ReferenceEquals(part, setOf[Root])))
                Array.ForEach(part.Nodes, node => potentials[node * model.Stride + model.FirstTie + part.Tie] -= (cost - part.Cost) / Amount);
            var merged = new SiteSet([.. parts[0].Nodes, .. parts[1].Nodes], Math.Max(parts[0].Tie, parts[1].Tie), cost);
            Array.ForEach(merged.Nodes, node => setOf[node] = merged);
        }
    }

    /// <summary>What the ties gain on a link between nodes with these potentials, rounded up.</summary>
    public double Gain(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double forth = 0, back = 0;
        for (var tie = 0; tie < Ends.Length; tie++)
        {
            var drop = from[tie] - to[tie];
            (forth, back) = (forth + double.MaxNative(drop, 0), back + double.MaxNative(-drop, 0));
        }

        return Amount * Math.Max(forth, back) * (1 + 2 * (Ends.Length + 4) * Tolerances.Roundoff);
    }

    /// <summary>Sites that have been merged, a tie that ends among them or -1, and the cost of the link that merged them.</summary>
    private sealed record SiteSet(int[] Nodes, int Tie, double Cost);
}
