namespace NetDesign.Mip;

/// <summary>Flow in one scenario that shares its variables: a commodity, or several commodities of one origin.</summary>
/// <param name="Name">Its part of a column's or a row's name.</param>
/// <param name="Scenario">An index into <see cref="Network.Scenarios"/>.</param>
/// <param name="Commodity">A commodity whose costs and limits it has.</param>
/// <param name="Amount">All that leaves its origins.</param>
/// <param name="Smallest">The least amount that one of its nodes supplies or needs.</param>
/// <param name="Weight">The capacity that one unit of its amount takes.</param>
/// <param name="Unit">The flow that a variable at 1 stands for.</param>
/// <param name="FirstRow">The balance row of node 0; those of the other nodes follow.</param>
internal sealed record FlowGroup(
    string Name, int Scenario, int Commodity, double Amount, double Smallest, double Weight, double Unit, int FirstRow)
{
    /// <summary>The commodity of that index.</summary>
    public required Commodity Stated { get; init; }

    public required IReadOnlyList<Site> Sites { get; init; }

    /// <summary>Where its flow is a sum of <see cref="PathColumns"/>, their row for each arc that they take; otherwise null.</summary>
    public Dictionary<int, int>? ArcRows { get; init; }

    /// <summary>Whether its variables are integers, which count whole paths or routing units.</summary>
    public bool IsWhole => Stated.HasWholeRoutes;

    /// <summary>For a dedicated commodity, the row that keeps its two paths apart on each link, or -1; otherwise null.</summary>
    public int[]? LinkRows { get; init; }

    /// <summary>The same for each site that they enter.</summary>
    public int[]? SiteRows { get; init; }

    /// <summary>The largest value of its variable on a link.</summary>
    public double MostOn(Link link)
    {
        var most = TransitTerms.Bars(Sites, link, Stated) ? 0 : Math.Min(Amount, link.LimitOf(Commodity)) / Unit;
        return IsWhole ? Math.Floor(Tolerances.MostLoad(most)) : most;
    }

    /// <summary>The load that a variable at 1 stands for on a link.</summary>
    public double LoadOn(Link link) => Unit * WeightOn(link);

    public double WeightOn(Link link) => link.WeightOf(Commodity, Weight);

    /// <summary>Only the first demand table with nothing failed pays for its flow.</summary>
    public double CostOn(Link link) => Scenario == 0 ? Unit * (link.UnitCostOf(Commodity) + TransitTerms.Charge(Sites, link, Stated)) : 0;
}
