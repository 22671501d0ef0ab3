namespace NetDesign.Routing;

/// <summary>
/// What paths compete for: the capacity of a link or of one direction of it, or one commodity's limit on an arc.
/// </summary>
internal sealed class Resource
{
    private PreciseSum load;

    public double Capacity { get; set; }

    /// <summary>False where no design has more of it, so that an overflow here is no use to a repair.</summary>
    public bool CanGrow { get; set; }

    /// <summary>The load of the paths' base flows.</summary>
    public double BaseLoad { get; set; }

    public double Load => load.Value;

    public double Price { get; set; }

    /// <summary>Its row in the LP, or -1 while it has not been overloaded.</summary>
    public int Row { get; set; } = -1;

    public int OverflowColumn { get; set; } = -1;

    /// <summary>The last solve in which it had a price.</summary>
    public int LastUsed { get; set; }

    /// <summary>The penalty of a unit of overflow, as a multiple of that on a link that can grow.</summary>
    public double Reluctance => CanGrow ? 1 : 8;

    public void ClearLoad() => load = default;

    public void AddLoad(double flow) => load.Add(flow);
}

/// <summary>A path of one commodity. Arc 2 * link is the link's own direction, and 2 * link + 1 the other.</summary>
/// <param name="arcs">Its arcs.</param>
/// <param name="resources">What it draws on.</param>
/// <param name="weights">How much of each resource a unit of flow takes; null where that is always 1.</param>
internal sealed class FlowPath(int[] arcs, Resource[] resources, double[]? weights)
{
    public int[] Arcs { get; } = arcs;

    public int[] Links { get; } = Array.ConvertAll(arcs, arc => arc >> 1);

    public Resource[] Resources { get; } = resources;

    /// <summary>Of a unit of flow, with the penalty of any closed link.</summary>
    public double Cost { get; set; }

    /// <summary>What its cost is lowered by, because traffic should stay on it.</summary>
    public double Bonus { get; init; }

    public double Flow { get; set; }

    /// <summary>The flow from which the LP counts: all of the commodity on its key path, unless the LP is zoomed in.</summary>
    public double Base { get; set; }

    /// <summary>Its column in the LP; a key path has none.</summary>
    public int Column { get; set; } = -1;

    /// <summary>The last solve in which it was made or had flow.</summary>
    public int LastUsed { get; set; }

    public double PricedCost()
    {
        var cost = Cost;
        for (var index = 0; index < Resources.Length; index++)
            cost += Resources[index].Price * WeightAt(index);
        return cost;
    }

    /// <summary>How much a unit of flow takes of one of its <see cref="Resources"/>.</summary>
    public double WeightAt(int index) => weights is null ? 1 : weights[index];

    /// <summary>The same for any resource, which it may not draw on at all.</summary>
    public double Uses(Resource resource)
    {
        for (var index = 0; index < Resources.Length; index++)
        {
            if (Resources[index] == resource)
                return WeightAt(index);
        }

        return 0;
    }

    /// <summary>Adds a flow on this path to the loads of its resources.</summary>
    public void AddLoad(double flow)
    {
        for (var index = 0; index < Resources.Length; index++)
            Resources[index].AddLoad(flow * WeightAt(index));
    }
}

/// <summary>
/// A commodity that needs routing, with its known paths. The first is its key path, which takes what the others leave.
/// </summary>
internal sealed class Shipment(int index, double amount)
{
    public int Index { get; } = index;

    public double Amount { get; } = amount;

    public List<FlowPath> Paths { get; } = [];

    /// <summary>Its limits by arc, as far as its paths have met them.</summary>
    public Dictionary<int, Resource>? Limits { get; set; }

    /// <summary>The row that keeps the other paths within the amount, or -1 while a column's bound does that.</summary>
    public int Row { get; set; } = -1;

    /// <summary>Its cheapest path when capacity is ignored, as last seen.</summary>
    public FlowPath? Shortest { get; set; }
}
