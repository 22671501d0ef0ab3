namespace NetDesign;

/// <summary>What one node puts into a commodity, or takes out of it.</summary>
/// <param name="Node">An index into <see cref="Network.Nodes"/>.</param>
/// <param name="Amount">Positive at an origin, negative at a destination.</param>
public sealed record Supply(int Node, double Amount);

/// <summary>Whether a commodity may take several paths.</summary>
public enum RoutingMode
{
    /// <summary>It may be split over any number of paths.</summary>
    Split,

    /// <summary>The whole amount takes one path, in every scenario.</summary>
    SinglePath,
}

/// <summary>What happens to a commodity when something fails.</summary>
public enum Protection
{
    /// <summary>It is carried in every failure that the requirements name, on any allowed paths.</summary>
    Reroute,

    /// <summary>It need not be carried after a failure, and its capacity is then free for others.</summary>
    None,

    /// <summary>It has a working path and a disjoint backup. Both hold capacity and are paid for at all times.</summary>
    Dedicated,
}

/// <summary>An amount to carry from one node to another. By default it may be split over any paths.</summary>
/// <param name="Id">The name that results use.</param>
/// <param name="Origin">An index into <see cref="Network.Nodes"/>.</param>
/// <param name="Destination">An index into <see cref="Network.Nodes"/>.</param>
/// <param name="Amount">How much to carry.</param>
public sealed record Commodity(string Id, int Origin, int Destination, double Amount)
{
    /// <summary>The capacity that one unit takes. Unit costs are charged on units, whatever their weight.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The cost of each unit that is not carried; null if all must be.</summary>
    public double? UnmetCost { get; init; }

    /// <summary>
    /// All origins and destinations, where there are more than two; otherwise null. <see cref="Origin"/> and
    /// <see cref="Destination"/> are then the first of each, and <see cref="Amount"/> is the sum of the supplies.
    /// </summary>
    public IReadOnlyList<Supply>? Supplies { get; private init; }

    /// <summary>Whether it may take several paths.</summary>
    public RoutingMode Routing { get; init; }

    /// <summary>Each path carries a whole multiple of this, and the amount must be one too; null for any amounts.</summary>
    public double? RoutingUnit { get; init; }

    /// <summary>The most links on any of its paths, after a failure too; null for no limit.</summary>
    public int? MaxHops { get; init; }

    /// <summary>The same for the sum of <see cref="Link.Length"/>, which every link then needs.</summary>
    public double? MaxLength { get; init; }

    /// <summary>The same for the sum of <see cref="Link.Latency"/>, which every link then needs.</summary>
    public double? MaxLatency { get; init; }

    /// <summary>What happens to it when something fails.</summary>
    public Protection Protection { get; init; }

    /// <summary>
    /// The only paths that it may take, each as indices into <see cref="Network.Links"/> from the origin to the destination.
    /// Null or an empty list allows all.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<int>>? Paths { get; init; }

    /// <summary>The name of the only period in which it counts; null for every period. Ids are distinct within a period.</summary>
    public string? Period { get; init; }

    /// <summary>Whether it has a rule that only a whole path can break, and that flows on arcs therefore cannot state.</summary>
    internal bool HasPathRules => MaxHops is not null || MaxLength is not null || MaxLatency is not null || Paths is not null;

    internal bool NeedsRouting => Amount > 0 && Origin != Destination;

    /// <summary>Whether it is an amount from one node to another that must be carried, each unit taking one of capacity.</summary>
    internal bool IsPlain => this is { Weight: 1, UnmetCost: null, Supplies: null };

    /// <summary>The origins and destinations, however many there are.</summary>
    internal IReadOnlyList<Supply> Ends => Supplies ?? [new(Origin, Amount), new(Destination, -Amount)];

    /// <summary>A commodity of which any origin may serve any destination. Entries for the same node are added up.</summary>
    /// <param name="id">The name that results use.</param>
    /// <param name="supplies">Positive supplies and negative needs, which sum to zero.</param>
    /// <exception cref="InputException">There are no supplies, or they do not sum to zero.</exception>
    public static Commodity FromSupplies(string id, IEnumerable<Supply> supplies)
    {
        List<Supply> given = [.. supplies];
        if (given.Count == 0 || given.Exists(supply => !(Math.Abs(supply.Amount) <= Limits.Magnitude)))
        {
            throw new InputException(FormattableString.Invariant(
                $"commodity '{id}' needs supplies, each a number no larger than {Limits.Magnitude:0e0}"));
        }

        Supply[] ends =
        [
            .. given.GroupBy(supply => supply.Node)
                .Select(node => new Supply(node.Key, Net(node)))
                .Where(supply => supply.Amount != 0),
        ];
        var offered = ends.Sum(end => Math.Max(0, end.Amount));
        var needed = ends.Sum(end => Math.Max(0, -end.Amount));
        if (Net(ends) != 0)
        {
            throw new InputException(FormattableString.Invariant(
                $"the supplies of commodity '{id}' do not sum to zero: {offered:G15} is offered and {needed:G15} is needed"));
        }

        if (ends.Length == 0)
            return new Commodity(id, given[0].Node, given[0].Node, 0);
        var (origin, destination) = (ends.First(end => end.Amount > 0), ends.First(end => end.Amount < 0));
        return new Commodity(id, origin.Node, destination.Node, Math.Min(offered, needed))
        {
            Supplies = ends.Length > 2 ? ends : null,
        };
    }

    internal bool EndsAt(int node) => Supplies?.Any(end => end.Node == node) ?? (Origin == node || Destination == node);

    /// <summary>The capacity that it takes, from its first origin to its first destination.</summary>
    internal Commodity AsPlain() =>
        this with { Amount = Amount * Weight, RoutingUnit = RoutingUnit * Weight, Weight = 1, UnmetCost = null, Supplies = null };

    internal Commodity Times(double factor) => this with
    {
        Amount = Amount * factor,
        Supplies = factor == 0 ? null : Supplies?.Select(end => end with { Amount = end.Amount * factor }).ToArray(),
    };

    /// <summary>Whether its paths must carry all of it, or whole routing units.</summary>
    internal bool HasWholeRoutes => NeedsRouting && (TakesOnePath || RoutingUnit is not null);

    /// <summary>Whether each of its paths carries all of it.</summary>
    internal bool TakesOnePath => Routing == RoutingMode.SinglePath || Protection == Protection.Dedicated;

    /// <summary>The number of routing units that may take different paths, or else 1.</summary>
    internal double Pieces => TakesOnePath || RoutingUnit is null ? 1 : Math.Round(Amount / RoutingUnit.Value);

    /// <summary>The same traffic in the opposite direction, under the same rules.</summary>
    internal Commodity Reversed(string id) => this with
    {
        Id = id,
        Origin = Destination,
        Destination = Origin,
        Supplies = Supplies?.Select(end => end with { Amount = -end.Amount }).ToArray(),
        Paths = Paths?.Select(path => path.Reverse().ToArray()).ToArray(),
    };

    /// <summary>The sum, or zero if it is only what rounding leaves of a sum such as 0.1 + 0.2 - 0.3.</summary>
    private static double Net(IEnumerable<Supply> supplies)
    {
        var sum = supplies.Sum(supply => supply.Amount);
        return Math.Abs(sum) > Tolerances.Rounding * supplies.Sum(supply => Math.Abs(supply.Amount)) ? sum : 0;
    }
}
