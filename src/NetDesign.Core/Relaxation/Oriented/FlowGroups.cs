namespace NetDesign.Relaxation;

/// <summary>Flows in vectors. A block is as many groups as a vector has lanes, with a vector for each of their rows.</summary>
/// <param name="FirstFlows">For each vector, the flow in its first lane.</param>
/// <param name="BlockEnds">For each block, the vector after its last.</param>
/// <param name="Amounts">
/// For each lane of each vector. Lanes beyond the end of a row fall on other flows, and have none.
/// </param>
internal sealed record GroupLayout(int[] FirstFlows, int[] BlockEnds, double[] Amounts);

/// <summary>
/// Commodities in groups that share an origin, or a destination. Within a group opposite flows on a link cancel, so every
/// design has a cheapest routing in which each group uses each link in one direction only. That needs links that treat all
/// commodities alike. Flows are laid out in rows, row r holding the r-th member of every group that has one, largest group
/// first. A vector then holds one member of each of several groups, and sums by group need no shuffling.
/// </summary>
internal sealed class FlowGroups
{
    private readonly int[] sizes;

    // Member r of group g is flow rowStarts[r] + g.
    private readonly int[] rowStarts;

    /// <summary>The groups come largest first.</summary>
    public FlowGroups(List<Flow[]> groups)
    {
        sizes = [.. groups.Select(group => group.Length)];
        var places = groups.Index()
            .SelectMany(group => group.Item.Select((flow, row) => (Row: row, Group: group.Index, Flow: flow)))
            .OrderBy(place => place.Row).ToArray();
        Flows = [.. places.Select(place => place.Flow)];
        GroupOf = [.. places.Select(place => place.Group)];
        rowStarts = [.. Enumerable.Range(0, places.Length).Where(flow => GroupOf[flow] == 0)];
    }

    public Flow[] Flows { get; }

    public int[] GroupOf { get; }

    /// <summary>The number of flows in the largest group.</summary>
    public int Largest => sizes.FirstOrDefault();

    /// <summary>
    /// Takes the largest group first, again and again, since large groups make the strongest inequalities. Where all links
    /// are undirected, a commodity may be turned round to join the group of its destination.
    /// </summary>
    public static FlowGroups Of(Problem problem)
    {
        var left = problem.Commodities.Where(commodity => commodity.NeedsRouting).ToList();
        if (!problem.Links.Any(link => link.IsTwoWay))
            return new FlowGroups(left.ConvertAll<Flow[]>(commodity => [AsFlow(commodity, turned: false)]));

        // An end is a node as an origin, or that plus the number of nodes as a destination.
        var shift = problem.Links.All(link => link.Direction == LinkDirection.Undirected) ? 0 : problem.Nodes;
        var (groups, ends) = (new List<Flow[]>(), new (int Count, double Amount)[2 * problem.Nodes]);
        while (left.Count > 0)
        {
            Array.Clear(ends);
            foreach (var commodity in left)
            {
                foreach (var end in (ReadOnlySpan<int>)[commodity.Origin, commodity.Destination + shift])
                    ends[end] = (ends[end].Count + 1, ends[end].Amount + commodity.Amount);
            }

            var root = Array.IndexOf(ends, ends.Max());
            Predicate<Commodity> belongs = commodity => commodity.Origin == root || commodity.Destination + shift == root;
            groups.Add(
                [.. left.FindAll(belongs).Select(commodity => AsFlow(commodity, shift == 0 && commodity.Origin != root))]);
            left.RemoveAll(belongs);
        }

        return new FlowGroups(groups);
    }

    /// <summary>The flows in vectors of this many lanes.</summary>
    public GroupLayout LayOut(int lanes)
    {
        var (firstFlows, blockEnds, amounts) = (new List<int>(), new List<int>(), new List<double>());
        for (var first = 0; first < sizes.Length; first += lanes)
        {
            for (var row = 0; row < sizes[first]; row++)
            {
                firstFlows.Add(rowStarts[row] + first);
                amounts.AddRange(Enumerable.Range(first, lanes).Select(group =>
                    sizes.ElementAtOrDefault(group) > row ? Flows[rowStarts[row] + group].Amount : 0));
            }

            blockEnds.Add(firstFlows.Count);
        }

        return new GroupLayout([.. firstFlows], [.. blockEnds], [.. amounts]);
    }

    private static Flow AsFlow(Commodity commodity, bool turned) => turned
        ? new Flow(commodity.Destination, [(commodity.Origin, commodity.Amount)]) { IsTurned = true }
        : new Flow(commodity.Origin, [(commodity.Destination, commodity.Amount)]);
}
