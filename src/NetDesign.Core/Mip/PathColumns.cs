namespace NetDesign.Mip;

/// <summary>
/// States the limits or the list of a commodity's paths, which flows on arcs cannot. Each allowed path gets a column, which alone
/// enters the balances of its ends. A row for each arc makes the commodity's flow there equal to that of the paths that take it.
/// </summary>
internal sealed class PathColumns(MipModel model, Network network)
{
    /// <summary>A model is refused once this many paths, whole or begun, have been looked at.</summary>
    private const int MostPaths = 2_000_000;

    private readonly Dictionary<int, PathRules> rulesByTable = [];
    private int paths;

    /// <summary>Adds the rows and columns of a commodity in a scenario. Returns the row of each arc that some path takes.</summary>
    public Dictionary<int, int> Add(FlowGroup group)
    {
        var (scenario, arcRows) = (network.Scenarios[group.Scenario], new Dictionary<int, int>());
        if (!rulesByTable.TryGetValue(scenario.Table, out var rules))
            rulesByTable[scenario.Table] = rules = PathRules.Of(network.Nodes.Count, [.. network.Links], network.Tables[scenario.Table])!;
        bool[] open = [.. network.Links.Select((link, index) => group.MostOn(link) > 0 && !scenario.FailedLinks.Contains(index))];
        var all = rules.Listed(group.Commodity)?.Where(path => path.All(arc => open[arc >> 1])) ?? Enumerate(rules, group.Stated, open);
        foreach (var (number, path) in all.Index())
        {
            foreach (var arc in path.Where(arc => !arcRows.ContainsKey(arc)))
                arcRows[arc] = model.AddRow($"paths_{LinkFlows.Name($"l{arc / 2 + 1}", group, arc % 2)}", 0, 0);
            model.AddColumn(
                new MipColumn($"p_{group.Name}_{number + 1}", 0, 0, group.IsWhole ? group.Stated.Pieces : group.Amount / group.Unit, group.IsWhole),
                [
                    new(group.FirstRow + rules.Heads[path[0] ^ 1], 1), new(group.FirstRow + rules.Heads[path[^1]], -1),
                    .. path.Select(arc => new MipEntry(arcRows[arc], -1)),
                ]);
        }

        return arcRows;
    }

    /// <summary>All paths without cycles from an origin to a destination that keep the limits, depth first.</summary>
    private IEnumerable<int[]> Enumerate(PathRules rules, Commodity commodity, bool[] open)
    {
        var (limit, ends) = (Mileage.LimitOf(commodity), commodity.Ends.ToLookup(end => end.Amount > 0, end => end.Node));
        var waiting = new Stack<(int[] Nodes, int[] Arcs, Mileage Used)>(ends[true].Select(origin => (new[] { origin }, Array.Empty<int>(), default(Mileage))));
        while (waiting.TryPop(out var path))
        {
            if (++paths > MostPaths)
            {
                throw new InputException(FormattableString.Invariant(
                    $"the model must list every path that max_hops, max_length and max_latency allow, and by demand '{commodity.Id}' ")
                    + FormattableString.Invariant($"it has looked at more than the limit of {MostPaths:N0}"));
            }

            if (ends[false].Contains(path.Nodes[^1]))
                yield return path.Arcs;
            foreach (var arc in rules.ArcsFrom[path.Nodes[^1]].Where(arc => open[arc >> 1] && !path.Nodes.Contains(rules.Heads[arc])))
            {
                var (head, used) = (rules.Heads[arc], path.Used + rules.OfLinks[arc >> 1]);
                if (used.IsWithin(limit) && ends[false].Any(end => !path.Nodes.Contains(end) && (used + rules.Towards(end)[head]).MayBeWithin(limit)))
                    waiting.Push(([.. path.Nodes, head], [.. path.Arcs, arc], used));
            }
        }
    }
}
