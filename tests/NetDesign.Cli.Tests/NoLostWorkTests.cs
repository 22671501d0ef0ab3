using System.Diagnostics;
using NetDesign.Search;
using NetDesign.Search.Checkpoints;

namespace NetDesign.Tests;

/// <summary>An operator's slips, and disks that fail at the last moment.</summary>
public sealed class NoLostWorkTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Small => folder.Write("small.dow", Samples.Small);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Each_checkpoint_that_is_not_resumed_is_kept_under_a_name_of_its_own()
    {
        Assert.Equal("", (await SolveAsync(Small, "--checkpoint", "run")).Error);
        var first = Bytes("run");
        Assert.Contains("run.kept-1", (await SolveAsync(Small, "--checkpoint", "run")).Error);
        var second = Bytes("run");
        Assert.Contains("run.kept-2", (await SolveAsync(Small, "--resume", "run.kept-1", "--checkpoint", "run")).Error);
        Assert.Equal(first, Bytes("run.kept-1"));
        Assert.Equal(second, Bytes("run.kept-2"));

        File.CreateSymbolicLink(folder.PathOf("link"), "run");
        Assert.Equal("", (await SolveAsync(Small, "--resume", "link", "--checkpoint", "./run")).Error);
        Assert.Equal(2, (await SolveAsync(Small, "--resume", "absent", "--checkpoint", "run")).ExitCode);
        Assert.Equal(["link", "run", "run.kept-1", "run.kept-2", "small.dow"], Directory.GetFiles(folder.Root)
            .Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task A_checkpointed_run_keeps_a_better_result_and_replaces_one_that_is_no_better()
    {
        string[] files = ["--checkpoint", "run", "--output", "result.json"];
        await SolveAsync(Small, files);
        await SolveAsync(Small, files);
        Assert.Empty(Directory.GetFiles(folder.Root, "result.json.kept*"));
        var better = Bytes("result.json");
        var worse = await SolveAsync(Small, [.. files, "--workers", "0", "--listen", "127.0.0.1:0", "--time-limit", "0"]);
        Assert.Contains("result.json.kept-1", worse.Error);
        Assert.Equal(better, Bytes("result.json.kept-1"));
        Assert.Null(ResultFile.Read(folder.PathOf("result.json")).Objective);
    }

    [Fact]
    public async Task Sigusr2_saves_a_second_run_is_refused_a_killed_runs_lock_is_void_and_sigusr1_stops()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The user signals are handled on Linux.");
        using var first = await StartHardAsync(Solve(Samples.Hard, "--checkpoint", "run"));
        first.Signal("USR2");
        await first.WaitForErrorAsync("Checkpoint written");
        var saved = Bytes("run");
        var second = await SolveAsync(Samples.Hard, "--checkpoint", "run");
        Assert.Equal(2, second.ExitCode);
        Assert.Contains("in use by another run", second.Error);
        Assert.Equal(saved, Bytes("run"));
        Assert.False(first.HasExited);
        first.Signal("KILL");
        await first.ExitAsync();

        using var third =
            await StartHardAsync(Solve(Samples.Hard, "--checkpoint", "run", "--resume", "run", "--output", "result.json"));
        third.Signal("USR1");
        Assert.Equal(0, (await third.ExitAsync()).ExitCode);
        Assert.Equal(SolveStatus.Interrupted, ResultFile.Read(folder.PathOf("result.json")).Status);
        Assert.NotEqual(saved, Bytes("run"));
    }

    [Fact]
    public async Task Sigusr2_saves_a_run_that_names_no_checkpoint()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The user signals are handled on Linux.");
        using var run = await StartHardAsync(Solve(Samples.Hard));
        run.Signal("USR2");
        await run.WaitForErrorAsync("The checkpoint is in");
        run.Signal("KILL");
        await AssertResumesAsync(Assert.Single(Directory.GetFiles(folder.Root)), run.Error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_last_checkpoint_whose_folder_has_gone_is_saved_elsewhere_or_the_exit_code_is_1(bool hasRefuge)
    {
        var start = Solve(Samples.Hard, "--checkpoint", "run", "--output", folder.PathOf("result.json"));
        var refuge = Directory.CreateDirectory(folder.PathOf("refuge")).FullName;
        start.WorkingDirectory = Directory.CreateDirectory(folder.PathOf("doomed")).FullName;
        start.Environment["TMPDIR"] = hasRefuge ? refuge : start.WorkingDirectory;
        using var process = await StartHardAsync(start);
        Directory.Delete(start.WorkingDirectory, recursive: true);
        process.Signal("TERM");

        var run = await process.ExitAsync();
        Assert.True(run.ExitCode == (hasRefuge ? 0 : 1), run.Error);
        Assert.Contains(
            ResultFile.Read(folder.PathOf("result.json")).Notes, note => note.Contains("last checkpoint could not be written"));
        if (hasRefuge)
            await AssertResumesAsync(Assert.Single(Directory.GetFiles(refuge, "*.checkpoint")), run.Error);
    }

    [Fact]
    public async Task A_design_below_the_bound_is_an_error_that_still_delivers_the_design_and_a_checkpoint()
    {
        // The checkpoint claims that nothing costs less than 110, and the plan costs 104.
        await SolveAsync(Small, "--output", "plan.json");
        var untouched = new SearchState(SearchStart.Prepare(NetworkReader.Read(Small), new SolveOptions(), TimeProvider.System)).Snapshot();
        CheckpointFile.Write(untouched with { Summary = untouched.Summary with { Bound = 110 } }, folder.PathOf("run"));
        var wrong = Bytes("run");

        var run = await SolveAsync(Small, "--resume", "run", "--start", "plan.json");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("costs 104, which is below the proven bound of 110", run.Error);
        Assert.DoesNotContain("Optimal", run.Output + run.Error);
        var rescued = ResultFile.Read(Assert.Single(Directory.GetFiles(folder.Root, "netdesign-result-*.json")));
        Assert.Equal((SolveStatus.Interrupted, Samples.SmallOptimum, 0), (rescued.Status, rescued.Objective, rescued.Bound));
        Assert.Equal(wrong, Bytes("run"));
        Assert.StartsWith("Optimal", (await SolveAsync(Small, "--resume", "run.continued-1")).Output);
    }

    private static async Task<CliProcess> StartHardAsync(ProcessStartInfo start)
    {
        var process = new CliProcess(start);
        await process.WaitForErrorAsync("%");
        return process;
    }

    private async Task AssertResumesAsync(string checkpoint, string printed)
    {
        Assert.Contains(checkpoint, printed);
        Assert.Equal(0, (await SolveAsync(Samples.Hard, "--resume", checkpoint, "--time-limit", "0")).ExitCode);
    }

    private byte[] Bytes(string name) => File.ReadAllBytes(folder.PathOf(name));

    private Task<CliResult> SolveAsync(string instance, params string[] options) =>
        CliProcess.RunAsync(Solve(instance, [.. options, "--quiet"]));

    private ProcessStartInfo Solve(string instance, params string[] options)
    {
        var start = CliProcess.StartInfo(
            ["solve", instance, .. options, .. options.Contains("--workers") ? [] : new[] { "--workers", "1" }]);
        start.WorkingDirectory = folder.Root;
        return start;
    }
}
