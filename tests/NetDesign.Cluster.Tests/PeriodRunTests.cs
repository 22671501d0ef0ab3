namespace NetDesign.Tests;

/// <summary>A plan over periods, as a user of the library meets it.</summary>
public sealed class PeriodRunTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_budget_that_allows_no_plan_is_named_with_what_would_suffice()
    {
        var network = new NetworkBuilder().AddLink("ab", "A", "B", [new(10, 10)], setupCost: 5).AddCommodity("d", "A", "B", 8).Build();
        var periods = new Requirements { Periods = [new("2027") { Budget = 15 }, new("2028") { Scale = 3, Budget = 0 }] };

        var once = await Solver.SolveAsync(network.WithRequirements(new() { Budget = 14 }), new() { Workers = 1 });
        var plan = await Solver.SolveAsync(network.WithRequirements(periods), new() { Workers = 1 });

        Assert.Contains("The least spending found that suffices is 15, and no less does.", once.Notes);
        Assert.Equal(SolveStatus.Infeasible, plan.Status);
        Assert.Contains("No design that carries the demand stays within the periods' budgets.", plan.Notes);
        Assert.Contains(plan.Notes, note => note.StartsWith("The least spending found that suffices is 35,", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_plan_resumes_from_its_checkpoint_and_survives_its_file()
    {
        var (checkpoint, file) = (folder.PathOf("plan.ckpt"), folder.PathOf("plan.json"));
        var network = RandomNetworks.Create(3, size: 6, Features.None);
        network = network.WithRequirements(new() { Periods = [new("a") { Scale = 0.5 }, new("b")], DiscountRate = 0.1 });

        var whole = await Solver.SolveAsync(network, new() { Workers = 1 });
        await Solver.SolveAsync(network, new() { Workers = 1, NodeLimit = 1, CheckpointPath = checkpoint });
        var resumed = await Solver.SolveAsync(network, new() { Workers = 1, ResumePath = checkpoint });
        using (var stream = File.Create(file))
            ResultFile.Write(resumed, stream);

        Assert.Equal(whole.Objective.Value, resumed.Objective.Value, 1e-6 * whole.Objective.Value);
        Assert.Null(Verification.ResultVerifier.Verify(network, ResultFile.Read(file)));
        var dearer = network.WithRequirements(network.Requirements with { DiscountRate = 0.2 });
        var refusal = await Assert.ThrowsAsync<InputException>(() => Solver.SolveAsync(dearer, new() { ResumePath = checkpoint }));
        Assert.Contains("--discount-rate 0.1", refusal.Message);
    }
}
