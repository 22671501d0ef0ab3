namespace NetDesign.Mip;

/// <summary>The flow conservation (4.2) that all models share, in every scenario. Names count from 1.</summary>
internal static class FlowBalances
{
    /// <summary>
    /// For each scenario, the commodities that share variables. They can do so only where no link tells commodities apart,
    /// and only if they are of a size, so that a small one does not vanish in the tolerance beside a large one.
    /// </summary>
    public static IEnumerable<int[][]> Group(Network network, bool byOrigin)
    {
        byOrigin &= network is { TreatsCommoditiesAlike: true, HasTransitRules: false, HasLinkWeights: false };
        return network.Scenarios.Select(scenario =>
        {
            var table = network.Tables[scenario.Table];
            var carried = Enumerable.Range(0, table.Count).Where(index => scenario.Carries(table[index]));
            var alike = carried.GroupBy(index => byOrigin && table[index] is { Supplies: null, UnmetCost: null, HasPathRules: false, HasWholeRoutes: false } commodity
                ? (commodity.Origin, commodity.Weight)
                : (~index, 0));
            return alike.SelectMany(group =>
            {
                var largest = group.Max(index => table[index].Amount);
                return group.GroupBy(index => (int)Math.Log(largest / table[index].Amount, Scaling.SafeRatio));
            }).Select(group => group.ToArray()).ToArray();
        });
    }

    /// <summary>
    /// Adds the balance rows, and returns each scenario's groups. Variables are shares of a commodity, or amounts.
    /// </summary>
    public static FlowGroup[][] AddRows(MipModel model, Network network, IEnumerable<int[][]> members, bool shares)
    {
        var paths = new PathColumns(model, network);
        return [.. members.Select((groups, scenario) =>
        {
            var names = new HashSet<string>();
            return groups.Select(group => AddRows(model, network, scenario, group, shares, names))
                .Select(group => group.Stated.HasPathRules ? group with { ArcRows = paths.Add(group) } : group).ToArray();
        })];
    }

    /// <summary>What tells a scenario's rows and columns from those of the first.</summary>
    public static string Suffix(int scenario) => scenario == 0 ? "" : $"_c{scenario + 1}";

    private static FlowGroup AddRows(
        MipModel model, Network network, int scenario, int[] members, bool shares, HashSet<string> names)
    {
        var commodities = Array.ConvertAll(members, member => network.Tables[network.Scenarios[scenario].Table][member]);
        var (first, amount) = (commodities[0], commodities.Sum(commodity => commodity.Amount));
        var name = members.Length == 1 ? $"k{members[0] + 1}" : $"o{first.Origin + 1}";
        name = (names.Add(name) ? name : $"{name}k{members[0] + 1}") + Suffix(scenario);
        var supplies = new double[network.Nodes.Count];
        foreach (var end in commodities.SelectMany(commodity => commodity.Ends))
            supplies[end.Node] += end.Amount;
        var smallest = supplies.Where(supply => supply != 0).Min(Math.Abs);
        var unit = first.HasWholeRoutes ? amount / first.Pieces : shares ? amount : Scaling.UnitFor(smallest, amount);
        var paths = first.Protection == Protection.Dedicated ? 2 : 1;
        var group = new FlowGroup(name, scenario, members[0], amount, smallest, first.Weight, unit, model.Rows.Count)
        {
            Stated = first,
            Sites = network.Nodes,
        };
        if (!shares || first.Pieces > 1)
            model.NoteUnit($"flow {name}", unit);
        foreach (var (node, supply) in supplies.Index())
            model.AddRow($"balance_{name}_n{node + 1}", paths * Units(supply), paths * Units(supply));

        // What stays at an origin is paid for. The balances make the destinations go short by as much.
        foreach (var (node, supply) in first.UnmetCost is null ? [] : first.Ends)
        {
            var cost = supply > 0 ? unit * first.UnmetCost!.Value : 0;
            model.AddColumn(
                new MipColumn($"u_{name}_n{node + 1}", cost, 0, Math.Abs(Units(supply)), group.IsWhole),
                new MipEntry(group.FirstRow + node, paths * Math.Sign(supply)));
        }

        return paths == 1 ? group : KeepApart(model, network, group);

        double Units(double supply) => group.IsWhole ? Math.Round(supply / unit) : supply / unit;
    }

    /// <summary>Lets the two paths of a dedicated commodity take each link once, and where sites may fail, enter each site once.</summary>
    private static FlowGroup KeepApart(MipModel model, Network network, FlowGroup group)
    {
        var sitesFail = network.Requirements.Survive.HasFlag(Survivability.Sites);
        return group with
        {
            LinkRows = [.. network.Links.Select((link, index) => link.IsTwoWay ? Once($"l{index + 1}") : -1)],
            SiteRows = [.. network.Nodes.Select((_, node) => sitesFail && node != group.Stated.Destination ? Once($"n{node + 1}") : -1)],
        };

        int Once(string place) => model.AddRow($"disjoint_{group.Name}_{place}", double.NegativeInfinity, 1);
    }
}
