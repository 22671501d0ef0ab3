using static System.FormattableString;

namespace NetDesign.Generation;

/// <summary>All that decides a generated instance.</summary>
/// <param name="Nodes">The number of nodes.</param>
/// <param name="Links">The number of directed links.</param>
/// <param name="Commodities">The number of commodities.</param>
/// <param name="CapacityRatio">Links times total demand, over the sum of module capacities. Higher is tighter.</param>
/// <param name="FixedCostRatio">The sum of module costs, over total demand times the sum of unit costs.</param>
/// <param name="Seed">Chooses among the instances with these figures.</param>
internal sealed record InstanceRecipe(
    int Nodes, int Links, int Commodities, double CapacityRatio = 16, double FixedCostRatio = 0.01, int Seed = 1)
{
    /// <summary>Keeps every number of an instance of the largest size far below <see cref="Limits.Magnitude"/>.</summary>
    private const double WidestRatio = 1e4;

    public void Validate()
    {
        var pairs = (long)Nodes * (Nodes - 1);
        var problem = NetworkValidator.SizeProblem(Nodes, Links, Commodities) ?? this switch
        {
            { Nodes: < 2 } => "an instance needs at least 2 nodes",
            { Commodities: < 1 } => "an instance needs at least 1 commodity",
            _ when Links < Nodes || Links > pairs => $"{Nodes} nodes need from {Nodes} links, to be connected, to {pairs}, which join every pair",
            { CapacityRatio: not (>= 1 / WidestRatio and <= WidestRatio) } =>
                Invariant($"the capacity ratio must be from {1 / WidestRatio} to {WidestRatio}"),
            { FixedCostRatio: not (>= 0 and <= WidestRatio) } => Invariant($"the fixed-cost ratio must be from 0 to {WidestRatio}"),
            _ => null,
        };
        if (problem is not null)
            throw new InputException(problem);
    }
}
