namespace NetDesign;

/// <summary>What one node puts into a commodity, or takes out of it.</summary>
/// <param name="Node">An index into <see cref="Network.Nodes"/>.</param>
/// <param name="Amount">Positive at an origin, negative at a destination.</param>
public sealed record Supply(int Node, double Amount);

/// <summary>An amount to carry from one node to another. It may be split over several paths.</summary>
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
    internal Commodity AsPlain() => this with { Amount = Amount * Weight, Weight = 1, UnmetCost = null, Supplies = null };

    internal Commodity Times(double factor) => this with
    {
        Amount = Amount * factor,
        Supplies = factor == 0 ? null : Supplies?.Select(end => end with { Amount = end.Amount * factor }).ToArray(),
    };

    /// <summary>The sum, or zero if it is only what rounding leaves of a sum such as 0.1 + 0.2 - 0.3.</summary>
    private static double Net(IEnumerable<Supply> supplies)
    {
        var sum = supplies.Sum(supply => supply.Amount);
        return Math.Abs(sum) > Tolerances.Rounding * supplies.Sum(supply => Math.Abs(supply.Amount)) ? sum : 0;
    }
}
