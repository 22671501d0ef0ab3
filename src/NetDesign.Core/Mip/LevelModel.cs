namespace NetDesign.Mip;

/// <summary>
/// The thesis's 0-1 model (4.10)-(4.17): a binary y and a copy of the flows for each level of each link, with all extended
/// linking inequalities. Its LP value is the root bound.
/// </summary>
internal static class LevelModel
{
    public static MipModel Build(Network network)
    {
        var members = FlowBalances.Group(network, byOrigin: false);
        MipModel.RequireRoomFor(network.Links.Select((link, index) =>
            (members.Length * (link.IsTwoWay ? 2.0 : 1.0) + 1) * (network.Staircases[index].Top + (link.ExistingCapacity > 0 ? 1 : 0))).Sum());
        var model = new MipModel { Offset = network.ConstantCost };
        var groups = FlowBalances.AddRows(model, network, members, shares: true);
        foreach (var (index, link) in network.Links.Index().Where(pair => pair.Item.From != pair.Item.To))
        {
            var stairs = network.Staircases[index];
            var choiceRow = model.AddRow($"level_l{index + 1}", double.NegativeInfinity, 1);
            for (var level = stairs.Capacity(0) > 0 ? 0 : 1; level <= stairs.Top; level++)
            {
                var name = $"l{index + 1}_s{level}";
                model.AddColumn(
                    new MipColumn($"y_{name}", stairs.Cost(level), 0, 1, IsInteger: true),
                    [new(choiceRow, 1), .. AddFlows(model, link, name, stairs.Capacity(level), groups)]);
            }
        }

        return model;
    }

    /// <summary>Adds the flows of one level, and returns the entries of its y.</summary>
    private static List<MipEntry> AddFlows(MipModel model, Link link, string name, double capacity, FlowGroup[] groups)
    {
        var capacityRows = FlowBalances.AddCapacityRows(model, link, name, existing: 0);
        var entries = capacityRows.Distinct().Select(row => new MipEntry(row, -capacity)).ToList();
        foreach (var group in groups.Where(group => group.MostOn(link) > 0))
        {
            for (var direction = 0; direction < capacityRows.Length; direction++)
            {
                var row = model.AddRow($"linking_{FlowBalances.Name(name, group, direction)}", double.NegativeInfinity, 0);
                entries.Add(new MipEntry(row, -group.MostOn(link)));
                FlowBalances.AddFlow(model, link, name, group, direction, capacityRows[direction], row);
            }
        }

        return entries;
    }
}
