using NetDesign.Search;
using NetDesign.Search.Checkpoints;
using NetDesign.Verification;

namespace NetDesign.Tests.Search;

public sealed class Version1DesignTests
{
    /// <summary>Six units may take the cheap link and four must take the dear one: 10 + 6 + 20 + 8.</summary>
    private static readonly Network Pair = new(
        [new("a"), new("b")],
        [
            new Link("cheap", 0, 1, [new(10, 10)]) { UnitCost = 1, CommodityLimits = [6] },
            new Link("dear", 0, 1, [new(5, 20)]) { UnitCost = 2 },
        ],
        [new("k", 0, 1, 10)]);

    [Theory]
    [InlineData(5, 4.999999999)]
    [InlineData(5, 5.000000001)]
    [InlineData(6.000000001, 3.999999999)]
    public void A_design_within_the_old_tolerance_resumes_to_the_optimum(double cheap, double dear)
    {
        var result = Resume(cheap, dear);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(44, result.Objective.Value, 1e-6);
        Assert.Null(ResultVerifier.Verify(Pair, result));
    }

    [Theory]
    [InlineData(5, 4.9999)]
    [InlineData(6.0001, 3.9999)]
    [InlineData(4.9999, 5.0001)]
    public void A_design_beyond_it_is_damage(double cheap, double dear) =>
        Assert.Contains("damaged", Assert.Throws<InputException>(() => Resume(cheap, dear)).Message, StringComparison.Ordinal);

    private static SolveResult Resume(double cheap, double dear)
    {
        using var folder = new ScratchFolder();
        var saved = new SearchState(SearchStart.Prepare(Pair, new SolveOptions(), new ManualClock())).Snapshot();
        var design = new Design([1, 1], [new Route(0, cheap, [0]), new Route(0, dear, [1])]);
        CheckpointFile.Write(saved with { Summary = saved.Summary with { Incumbent = design } }, folder.PathOf("run"));
        return SerialSolver.SolvePresolved(Pair, new SolveOptions { ResumePath = folder.PathOf("run") });
    }
}
