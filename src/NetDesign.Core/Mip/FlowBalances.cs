namespace NetDesign.Mip;

/// <summary>Flow from one origin that shares its variables: a commodity, or all commodities of the origin.</summary>
/// <param name="Name">Its part of a column's or a row's name.</param>
/// <param name="Commodity">A commodity whose costs and limits it has.</param>
/// <param name="Amount">All that leaves the origin.</param>
/// <param name="Unit">The flow that a variable at 1 stands for.</param>
/// <param name="FirstRow">The balance row of node 0; those of the other nodes follow.</param>
internal sealed record FlowGroup(string Name, int Commodity, double Amount, double Unit, int FirstRow)
{
    /// <summary>The largest value of its variable on a link.</summary>
    public double MostOn(Link link) => Math.Min(Amount, link.LimitOf(Commodity)) / Unit;
}

/// <summary>The flow conservation (4.2) that all models share, and their flow columns. Names count from 1.</summary>
internal static class FlowBalances
{
    /// <summary>The commodities that share variables. They can do so only where no link tells commodities apart.</summary>
    public static int[][] Group(Network network, bool byOrigin)
    {
        byOrigin &= network.Links.All(link => link.CommodityCosts is null && link.CommodityLimits is null);
        return
        [
            .. Enumerable.Range(0, network.Commodities.Count)
                .Where(commodity => network.Commodities[commodity].NeedsRouting)
                .GroupBy(commodity => byOrigin ? network.Commodities[commodity].Origin : commodity)
                .Select(group => group.ToArray()),
        ];
    }

    /// <summary>
    /// Adds the balance rows. Variables are shares of a commodity, as in the thesis; or plain flows, as aggregation needs
    /// so that a small commodity does not vanish in the tolerance beside a large one.
    /// </summary>
    public static FlowGroup[] AddRows(MipModel model, Network network, int[][] groups, bool shares) => Array.ConvertAll(groups, members =>
    {
        var commodities = Array.ConvertAll(members, member => network.Commodities[member]);
        var amount = commodities.Sum(commodity => commodity.Amount);
        var name = members.Length == 1 ? $"k{members[0] + 1}" : $"o{commodities[0].Origin + 1}";
        var group = new FlowGroup(name, members[0], amount, shares ? amount : 1, model.Rows.Count);
        var supplies = new double[network.Nodes.Count];
        supplies[commodities[0].Origin] = amount;
        foreach (var commodity in commodities)
            supplies[commodity.Destination] -= commodity.Amount;
        foreach (var (node, supply) in supplies.Index())
            model.AddRow($"balance_{name}_n{node + 1}", supply / group.Unit, supply / group.Unit);
        return group;
    });

    /// <summary>Adds the capacity rows of a link, and returns that of each direction in which it can be used.</summary>
    public static int[] AddCapacityRows(MipModel model, Link link, string name, double existing)
    {
        var forward = model.AddRow($"capacity_{name}", double.NegativeInfinity, existing);
        return link.Direction switch
        {
            LinkDirection.Directed => [forward],
            LinkDirection.Undirected => [forward, forward],
            _ => [forward, model.AddRow($"capacity_{name}_back", double.NegativeInfinity, existing)],
        };
    }

    public static void AddFlow(MipModel model, Link link, string name, FlowGroup group, int direction, int capacityRow, int linkingRow)
    {
        var (tail, head) = direction == 0 ? (link.From, link.To) : (link.To, link.From);
        model.AddColumn(
            new MipColumn(
                $"x_{Name(name, group, direction)}", group.Unit * link.UnitCostOf(group.Commodity), 0, group.MostOn(link), IsInteger: false),
            new(group.FirstRow + tail, 1), new(group.FirstRow + head, -1), new(capacityRow, group.Unit), new(linkingRow, 1));
    }

    public static string Name(string link, FlowGroup group, int direction) => $"{link}_{group.Name}{(direction == 0 ? "" : "_back")}";
}
