namespace NetDesign.Mip;

/// <summary>The flows that can cross one link, with their columns and capacity rows.</summary>
internal sealed class LinkFlows
{
    private readonly MipModel model;
    private readonly Link link;
    private readonly int index;

    public LinkFlows(MipModel model, Network network, int index, FlowGroup[][] groups)
    {
        (this.model, link, this.index) = (model, network.Links[index], index);
        Scenarios = link.From == link.To ? [] :
        [
            .. groups.Where((_, scenario) => !network.Scenarios[scenario].FailedLinks.Contains(index))
                .Select(all => Array.FindAll(all, group => group.MostOn(link) > 0
                    && (group.ArcRows is not { } rows || rows.ContainsKey(2 * index) || rows.ContainsKey(2 * index + 1))))
                .Where(crossing => crossing.Length > 0),
        ];
        MostLoad = Scenarios.Select(crossing => crossing.Sum(group => group.MostOn(link) * group.LoadOn(link)))
            .DefaultIfEmpty().Max();
    }

    /// <summary>The groups of each scenario in which the link can carry something.</summary>
    public FlowGroup[][] Scenarios { get; }

    /// <summary>No routing without cycles puts more on the link, so any capacity above this can be clipped.</summary>
    public double MostLoad { get; }

    /// <summary>The unit of capacity rows that hold these flows beside these capacities.</summary>
    public double UnitBeside(IEnumerable<double> capacities) => Scaling.UnitFor(
        Scenarios.SelectMany(crossing => crossing, (_, group) => group.LoadOn(link))
            .Concat(capacities.Select(each => Math.Min(each, MostLoad))));

    /// <summary>Adds a scenario's capacity rows, and returns that of each direction in which the link can be used.</summary>
    public int[] AddCapacityRows(string name, FlowGroup[] crossing, double rightSide)
    {
        name = $"capacity_{name}{FlowBalances.Suffix(crossing[0].Scenario)}";
        var forward = model.AddRow(name, double.NegativeInfinity, rightSide);
        return link.Direction switch
        {
            LinkDirection.Directed => [forward],
            LinkDirection.Undirected => [forward, forward],
            _ => [forward, model.AddRow($"{name}_back", double.NegativeInfinity, rightSide)],
        };
    }

    public void AddFlow(string name, FlowGroup group, int direction, int capacityRow, double rowUnit, int linkingRow)
    {
        var (tail, head) = direction == 0 ? (link.From, link.To) : (link.To, link.From);
        var (leaving, entering) = group.ArcRows is { } rows
            ? (rows.GetValueOrDefault(2 * index + direction, -1), -1)
            : (group.FirstRow + tail, group.FirstRow + head);
        if (leaving < 0)
            return;
        model.AddColumn(
            new MipColumn($"x_{Name(name, group, direction)}", group.CostOn(link), 0, group.MostOn(link), group.IsWhole),
            new(leaving, 1), new(entering, -1), new(capacityRow, group.LoadOn(link) / rowUnit), new(linkingRow, 1),
            new(group.LinkRows?[index] ?? -1, 1), new(group.SiteRows?[head] ?? -1, 1));
    }

    public static string Name(string link, FlowGroup group, int direction) =>
        $"{link}_{group.Name}{(direction == 0 ? "" : "_back")}";
}
