using NetDesign.Mip;
using NetDesign.Verification;

namespace NetDesign.Tests;

/// <summary>A network with SCIP's answer on the plain model. The cost is infinite, and there are no levels, if it is infeasible.</summary>
internal sealed record KnownOptimum(Network Network, double Cost, int[] Levels)
{
    public static KnownOptimum Of(Network network)
    {
        var model = PlainModel.Build(network, PlainVariant.Weak, out var columns);
        var result = ScipSolver.Solve(model, new MipOptions { Gap = 0, Tolerance = 1e-8 }, default);
        if (result.Status == MipStatus.Infeasible)
            return new KnownOptimum(network, double.PositiveInfinity, null);
        Assert.Equal(MipStatus.Optimal, result.Status);
        var levels = network.Links.Select((link, index) =>
        {
            var bought =
                link.Modules.Zip(columns[index], (module, column) => column < 0 ? 0 : module.Capacity * Math.Round(result.Values[column]));
            return Math.Min(network.Staircases[index].Top, network.Staircases[index].LevelFor(link.ExistingCapacity + bought.Sum()));
        });
        return new KnownOptimum(network, result.Objective.Value, [.. levels]);
    }

    /// <summary>Whether a bound is no more than a cost, as far as SCIP's tolerance lets us know the cost.</summary>
    public static bool AtMost(double bound, double cost) => bound <= cost * (1 + 1e-7) + 1e-10;

    /// <summary>The result proves this optimum with a design that passes verification, or proves that there is none.</summary>
    public void AssertProvedBy(SolveResult result)
    {
        AssertNotContradictedBy(result);
        Assert.True(
            result.Status == (Levels is null ? SolveStatus.Infeasible : SolveStatus.Optimal),
            $"{result.Status} with bound {result.Bound} and cost {result.Objective} after {result.Nodes} nodes; the optimum is {Cost}");
        Assert.True(
            Levels is null || AtMost(result.Objective.Value, Cost * (1 + 1e-6)), $"the design costs {result.Objective}, the optimum {Cost}");
    }

    public void AssertNotContradictedBy(SolveResult result)
    {
        Assert.True(AtMost(result.Bound, Cost), $"the bound {result.Bound} is above the optimum {Cost}");
        Assert.True(AtMost(result.RootBound ?? 0, Cost), $"the root bound {result.RootBound} is above the optimum {Cost}");
        if (result.Objective is not { } objective)
            return;
        Assert.True(AtMost(Cost, objective), $"the design costs {objective}, less than the optimum {Cost}");
        Assert.Null(ResultVerifier.Verify(Network, result));
    }
}
