namespace NetDesign.Mip;

internal enum PlainVariant
{
    /// <summary>The thesis's (4.1)-(4.6).</summary>
    Weak,

    /// <summary>With x &lt;= y for every link and commodity.</summary>
    Strong,

    /// <summary>The weak model with one flow for each origin, unless a link has costs or limits by commodity.</summary>
    Aggregated,
}

/// <summary>
/// The textbook MIP, with an integer y for each link and module type. It is built from the modules and never from the
/// staircases, so it is an independent check of them.
/// </summary>
internal static class PlainModel
{
    public static MipModel Build(Network network, PlainVariant variant) => Build(network, variant, out _);

    /// <summary>Also gives the column of y by link and module type, or -1 for a module that is never worth buying.</summary>
    public static MipModel Build(Network network, PlainVariant variant, out int[][] moduleColumns)
    {
        var members = FlowBalances.Group(network, byOrigin: variant == PlainVariant.Aggregated);
        MipModel.RequireRoomFor((double)members.Length * network.Links.Sum(link => link.IsTwoWay ? 2 : 1));
        var model = new MipModel { Offset = network.ConstantCost };
        var groups = FlowBalances.AddRows(model, network, members, shares: variant != PlainVariant.Aggregated);
        moduleColumns =
        [
            .. network.Links.Select((link, index) => link.From == link.To
                ? [.. link.Modules.Select(_ => -1)]
                : AddLink(model, link, $"l{index + 1}", groups, variant == PlainVariant.Strong)),
        ];
        return model;
    }

    private static int[] AddLink(MipModel model, Link link, string name, FlowGroup[] groups, bool strong)
    {
        var capacityRows = FlowBalances.AddCapacityRows(model, link, name, link.ExistingCapacity);

        // The entries of whatever says that something is bought: the setup variable z if there is one, or else each y.
        var opening = new List<MipEntry>();
        foreach (var group in groups.Where(group => group.MostOn(link) > 0))
        {
            var (row, free) = (-1, link.ExistingCapacity / group.Unit);
            for (var direction = 0; direction < capacityRows.Length; direction++)
            {
                // Some optimal routing never sends a commodity both ways, so the directions of an undirected link share the row.
                if (strong && free < group.MostOn(link) && (direction == 0 || link.Direction == LinkDirection.Bidirected))
                {
                    row = model.AddRow($"linking_{FlowBalances.Name(name, group, direction)}", double.NegativeInfinity, free);
                    opening.Add(new MipEntry(row, free - group.MostOn(link)));
                }

                FlowBalances.AddFlow(model, link, name, group, direction, capacityRows[direction], row);
            }
        }

        return AddModules(model, link, name, groups.Sum(group => group.Amount), [.. capacityRows.Distinct()], opening);
    }

    private static int[] AddModules(MipModel model, Link link, string name, double totalDemand, int[] capacityRows, List<MipEntry> opening)
    {
        var hasSetup = link.SetupCost > 0;
        var countRow =
            link is { MaxModules: { } most, Modules.Count: > 1 } ? model.AddRow($"modules_{name}", double.NegativeInfinity, most) : -1;
        var someRow = hasSetup && opening.Count > 0 ? model.AddRow($"bought_{name}", 0, double.PositiveInfinity) : -1;
        List<MipEntry> setup = [new(someRow, -1), .. opening];
        var columns = new int[link.Modules.Count];
        foreach (var (type, module) in link.Modules.Index())
        {
            var useful =
                module.Capacity > 0 ? Math.Min(Math.Ceiling(totalDemand / module.Capacity), link.MaxModules ?? double.PositiveInfinity) : 0;
            var setupRow = hasSetup && useful > 0 ? model.AddRow($"setup_{name}_m{type + 1}", double.NegativeInfinity, 0) : -1;
            setup.Add(new MipEntry(setupRow, -useful));
            columns[type] = useful == 0 ? -1 : model.AddColumn(
                new MipColumn($"y_{name}_m{type + 1}", module.Cost, 0, useful, IsInteger: true),
                [
                    .. capacityRows.Select(row => new MipEntry(row, -module.Capacity)),
                    new(countRow, 1), new(someRow, 1), new(setupRow, 1), .. hasSetup ? [] : opening,
                ]);
        }

        if (hasSetup)
            model.AddColumn(new MipColumn($"z_{name}", link.SetupCost, 0, 1, IsInteger: true), [.. setup]);
        return columns;
    }
}
