namespace NetDesign.Tests.Assessment;

public class KeptPlanTests
{
    private static readonly Network Road = new(
        [new("A"), new("B")],
        [new("road", 0, 1, [new(10, 3) { MaxCount = 3 }, new(40, 20)]) { SetupCost = 100, ExistingCapacity = 5, MaxModules = 4 }],
        [new("post", 0, 1, 25)]);

    [Fact]
    public void Plans_in_a_row_pay_the_setup_once_and_keep_the_limits_on_modules()
    {
        var first = Solve(Road);
        var second = Solve(Road.WithScaledDemand(1.4).WithKept(first));
        var third = Solve(Road.WithScaledDemand(1.8).WithKept(Reread(second)));
        var fourth = Solve(Road.WithScaledDemand(4).WithKept(third));

        // Two small modules and the setup; the last small one; a large one, which is the fourth module; and then no more.
        Assert.Equal([106, 3, 20, null], new[] { first, second, third, fourth }.Select(result => result.Objective));
        Assert.Equal(75, Assert.Single(third.Links).Capacity);
        Assert.Equal([new ModuleCount(10, 3)], Assert.Single(third.Kept).Modules);
    }

    [Fact]
    public void A_plan_without_a_design_cannot_be_kept() =>
        Assert.Throws<InputException>(() => Road.WithKept(new SolveResult { Status = SolveStatus.TimeLimit, Bound = 0 }));

    private static SolveResult Solve(Network network) => SerialSolver.SolvePresolved(network, new());

    private static SolveResult Reread(SolveResult result)
    {
        using var folder = new ScratchFolder();
        using (var file = File.Create(folder.PathOf("result.json")))
            ResultFile.Write(result, file);
        return ResultFile.Read(folder.PathOf("result.json"));
    }
}
