namespace NetDesign.Tests;

/// <summary>An instance that keeps one worker busy for a few seconds, and its optimum from an undisturbed run.</summary>
public sealed class ClusterInstance : IAsyncLifetime
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("netdesign-");
    private double optimum;

    public string Path => System.IO.Path.Combine(folder.FullName, "network.dow");

    /// <summary>Gives up on a silent process sooner than the default does.</summary>
    public string QuickConfig => System.IO.Path.Combine(folder.FullName, "quick.conf");

    public async ValueTask InitializeAsync()
    {
        File.WriteAllText(QuickConfig, "netdesign.failure-timeout = 3 s");
        var recipe = File.ReadAllText(Repository.PathOf("tests/cluster/instance.args")).Trim().Split(' ');
        Assert.Equal(0, (await CliProcess.RunAsync(["generate", .. recipe, "--output", Path])).ExitCode);
        var result = await Solver.SolveAsync(NetworkReader.Read(Path)).WaitAsync(CliProcess.Deadline);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        optimum = result.Objective.Value;
    }

    public async Task AssertOptimalAsync(string resultPath)
    {
        var result = ResultFile.Read(resultPath);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(optimum, result.Objective.Value, 1e-6 * optimum);
        Assert.Equal(0, (await CliProcess.RunAsync("verify", Path, resultPath)).ExitCode);
    }

    public void AssertInterruptedWithValidBound(string resultPath)
    {
        var result = ResultFile.Read(resultPath);
        Assert.Equal(SolveStatus.Interrupted, result.Status);
        Assert.InRange(optimum, result.Bound, result.Objective.Value * (1 + 1e-6));
    }

    public ValueTask DisposeAsync()
    {
        folder.Delete(recursive: true);
        return ValueTask.CompletedTask;
    }
}

/// <summary>These tests run alone, because each starts several processes.</summary>
[CollectionDefinition(nameof(ClusterProcesses), DisableParallelization = true)]
public sealed class ClusterProcesses : ICollectionFixture<ClusterInstance>;
