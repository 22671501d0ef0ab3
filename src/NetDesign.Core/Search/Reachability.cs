namespace NetDesign.Search;

/// <summary>Finds the commodities that no design can carry, so that the user hears their names and not only "infeasible".</summary>
internal static class Reachability
{
    private const int MostNamed = 20;

    /// <summary>A sentence for each commodity without a path; none if all have one.</summary>
    public static List<string> Problems(Network network)
    {
        var arcs = ArcsByTail(network);
        var barred = network.Links.Any(link => link.CommodityLimits?.Contains(0) == true);
        var stranded = new List<int>();
        var groups = Enumerable.Range(0, network.Commodities.Count)
            .Where(index => network.Commodities[index].NeedsRouting)
            .GroupBy(index => barred ? index : network.Commodities[index].Origin);
        foreach (var group in groups)
        {
            var reached = Reach(arcs, network.Commodities[group.First()].Origin, group.First());
            stranded.AddRange(group.Where(index => !reached[network.Commodities[index].Destination]));
        }

        var problems = stranded.Order().Take(MostNamed).Select(index => Describe(network, network.Commodities[index])).ToList();
        if (stranded.Count > MostNamed)
            problems.Add($"{stranded.Count - MostNamed} more commodities cannot reach their destinations.");
        return problems;
    }

    private static string Describe(Network network, Commodity commodity) =>
        $"Commodity '{commodity.Id}' cannot reach its destination '{network.Nodes[commodity.Destination].Name}' "
        + $"from '{network.Nodes[commodity.Origin].Name}'.";

    private static List<(int Head, Link Link)>[] ArcsByTail(Network network)
    {
        var arcs = network.Nodes.Select(_ => new List<(int Head, Link Link)>()).ToArray();
        foreach (var (link, stairs) in network.Links.Zip(network.Staircases))
        {
            if (stairs.Capacity(stairs.Top) <= 0)
                continue;
            arcs[link.From].Add((link.To, link));
            if (link.IsTwoWay)
                arcs[link.To].Add((link.From, link));
        }

        return arcs;
    }

    private static bool[] Reach(List<(int Head, Link Link)>[] arcs, int origin, int commodity)
    {
        var reached = new bool[arcs.Length];
        var frontier = new Stack<int>([origin]);
        reached[origin] = true;
        while (frontier.TryPop(out var node))
        {
            foreach (var (head, link) in arcs[node])
            {
                if (reached[head] || link.LimitOf(commodity) <= 0)
                    continue;
                reached[head] = true;
                frontier.Push(head);
            }
        }

        return reached;
    }
}
