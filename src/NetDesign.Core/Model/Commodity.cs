namespace NetDesign;

/// <summary>An amount to carry from one node to another. It may be split over several paths.</summary>
/// <param name="Id">The name that results use.</param>
/// <param name="Origin">An index into <see cref="Network.Nodes"/>.</param>
/// <param name="Destination">An index into <see cref="Network.Nodes"/>.</param>
/// <param name="Amount">How much to carry.</param>
public sealed record Commodity(string Id, int Origin, int Destination, double Amount)
{
    internal bool NeedsRouting => Amount > 0 && Origin != Destination;
}
