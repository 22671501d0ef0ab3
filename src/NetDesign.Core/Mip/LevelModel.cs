namespace NetDesign.Mip;

/// <summary>
/// The thesis's 0-1 model (4.10)-(4.17): a binary y and a copy of the flows for each level of each link, with all extended
/// linking inequalities. For a plain network, its LP value is the root bound.
/// </summary>
internal static class LevelModel
{
    public static MipModel Build(Network network)
    {
        if (network.Timeline is not null)
            throw new InputException("the 0-1 formulation cannot take periods; use plain, strong or aggregated");
        var members = FlowBalances.Group(network, byOrigin: false);
        var flowCount = network.Scenarios.Sum(scenario => (double)network.Tables[scenario.Table].Count(scenario.Carries));
        MipModel.RequireRoomFor(network.Links.Select((link, index) =>
            (flowCount * (link.IsTwoWay ? 2 : 1) + 1) * (network.Staircases[index].Top + (link.ExistingCapacity > 0
                ? 1
                : 0))).Sum());
        var model = new MipModel { Offset = network.ConstantCost };
        var groups = FlowBalances.AddRows(model, network, members, shares: true);
        var budget = new BudgetRow(model, network);
        foreach (var (index, link) in network.Links.Index())
        {
            var (stairs, flows) = (network.Staircases[index], new LinkFlows(model, network, index, groups));
            var choiceRow = model.AddRow($"level_l{index + 1}", stairs.Lowest > 0 ? 1 : double.NegativeInfinity, 1);
            var first = Math.Max(stairs.Lowest, stairs.Capacity(0) > 0 ? 0 : 1);
            for (var level = first; level <= stairs.Top && budget.Affords(stairs.Cost(level)); level++)
            {
                var name = $"l{index + 1}_s{level}";
                var entries = AddFlows(model, link, name, Math.Min(stairs.Capacity(level), flows.MostLoad), flows);
                model.AddColumn(
                    new MipColumn($"y_{name}", stairs.Cost(level), 0, 1, IsInteger: true),
                    [new(choiceRow, 1), budget.EntryFor(stairs.Cost(level)), .. entries]);
            }
        }

        return model;
    }

    /// <summary>Adds the flows of one level, and returns the entries of its y.</summary>
    private static List<MipEntry> AddFlows(MipModel model, Link link, string name, double capacity, LinkFlows flows)
    {
        var (entries, unit) = (new List<MipEntry>(), flows.UnitBeside([capacity]));
        model.NoteUnit($"rows capacity_{name}", unit);
        foreach (var crossing in flows.Scenarios)
        {
            var capacityRows = flows.AddCapacityRows(name, crossing, 0);
            entries.AddRange(capacityRows.Distinct().Select(row => new MipEntry(row, -capacity / unit)));
            foreach (var group in crossing)
            {
                for (var direction = 0; direction < capacityRows.Length; direction++)
                {
                    var row = model.AddRow($"linking_{LinkFlows.Name(name, group, direction)}", double.NegativeInfinity, 0);
                    entries.Add(new MipEntry(row, -group.MostOn(link)));
                    flows.AddFlow(name, group, direction, capacityRows[direction], unit, row);
                }
            }
        }

        return entries;
    }
}
