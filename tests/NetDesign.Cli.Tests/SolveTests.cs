using System.Text.Json;

namespace NetDesign.Tests;

public sealed class SolveTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Small => folder.Write("small.dow", Samples.Small);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Standard_output_carries_the_JSON_alone()
    {
        var run = await CliProcess.RunAsync("solve", Small, "--output", "-", "--verbose");
        var result = JsonElement.Parse(run.Output);
        Assert.Equal((0, "optimal"), (run.ExitCode, result.GetProperty("status").GetString()));
        Assert.Equal(Samples.SmallOptimum, result.GetProperty("objective").GetDouble(), 6);
        Assert.Contains("Optimal.", run.Error);
        Assert.DoesNotContain('\e', run.Error);
    }

    [Fact]
    public async Task The_summary_says_what_to_buy_and_a_quiet_run_says_nothing_else()
    {
        var run = await CliProcess.RunAsync("solve", Small, "--max-modules", "1", "--quiet");
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains($"{Samples.SmallFixedChargeOptimum} (capacity 90 + flow 26)", run.Output);
        Assert.Contains("3 modules on 3 links", run.Output);
    }

    [Theory]
    [InlineData(Samples.Unreachable, "--seed=1", 3, SolveStatus.Infeasible)]
    [InlineData(Samples.Small, "--workers=0 --listen=127.0.0.1:0 --time-limit=0.1", 4, SolveStatus.TimeLimit)]
    public async Task A_run_without_a_design_has_its_own_exit_code(string instance, string options, int exitCode, SolveStatus status)
    {
        string[] files = ["--output", folder.PathOf("out.json"), "--report", folder.PathOf("out.html")];
        var run = await CliProcess.RunAsync(["solve", folder.Write("in.dow", instance), .. options.Split(' '), .. files]);
        Assert.Equal((exitCode, status), (run.ExitCode, ResultFile.Read(folder.PathOf("out.json")).Status));
        Assert.Contains("No design", File.ReadAllText(folder.PathOf("out.html")));
    }

    [Fact]
    public async Task A_finished_root_succeeds_without_a_design()
    {
        var run = await CliProcess.RunAsync("solve", Small, "--root-only", "--output", folder.PathOf("root.json"));
        Assert.Equal(0, run.ExitCode);
        Assert.InRange(ResultFile.Read(folder.PathOf("root.json")).RootBound.Value, 72 - 1e-4, Samples.SmallOptimum);
    }

    [Theory]
    [InlineData("--output", "missing/file", "cannot write")]
    [InlineData("--report", "missing/file", "cannot write")]
    [InlineData("--checkpoint", "missing/file", "cannot write")]
    [InlineData("--log-file", "missing/file", "cannot write")]
    [InlineData("--output", "hard.dow", "same file")]
    [InlineData("--log-file", "./hard.dow", "same file")]
    [InlineData("--output", "", "needs a file name")]
    [InlineData("--checkpoint-every", "5", "needs --checkpoint")]
    [InlineData("--workers", "0", "--listen")]
    [InlineData("--seq", "localhost:5341", "http")]
    [InlineData("--start", "none.json", "none.json")]
    public async Task A_run_that_could_not_end_well_is_refused_before_the_search(string option, string value, string cause)
    {
        File.Copy(Samples.Hard, folder.PathOf("hard.dow"));
        var start = CliProcess.StartInfo("solve", "hard.dow", option, value, "--quiet");
        start.WorkingDirectory = folder.Root;
        var run = await CliProcess.RunAsync(start);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, Assert.Single(run.Error.TrimEnd().Split('\n')));
        Assert.Equal(File.ReadAllBytes(Samples.Hard), File.ReadAllBytes(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task A_signal_returns_the_best_design_and_ends_the_live_report(string signal)
    {
        var (output, report) = (folder.PathOf("result.json"), folder.PathOf("report.html"));
        var start = CliProcess.StartInfo("solve", Samples.Hard, "--workers", "1", "--output", output, "--report", report);
        using var process = new CliProcess(start);
        await process.WaitUntilAsync(() => File.Exists(report) && File.ReadAllText(report) is var page
            && page.Contains("\"liveAt\"") && page.Contains("\"routes\":"));
        process.Signal(signal);
        process.Signal("TERM");

        Assert.Equal(0, (await process.ExitAsync()).ExitCode);
        Assert.Equal(SolveStatus.Interrupted, ResultFile.Read(output).Status);
        Assert.DoesNotContain("\"liveAt\"", File.ReadAllText(report));
        Assert.Equal(0, (await CliProcess.RunAsync("verify", Samples.Hard, output)).ExitCode);
    }

    [Theory]
    [InlineData("--output")]
    [InlineData("--report")]
    public async Task A_result_whose_folder_has_gone_is_saved_elsewhere(string option)
    {
        var doomed = Directory.CreateDirectory(folder.PathOf("doomed"));
        var start = CliProcess.StartInfo("solve", Samples.Hard, "--workers", "1", option, "doomed/file");
        start.WorkingDirectory = folder.Root;
        using var process = new CliProcess(start);
        await process.WaitForErrorAsync("%");
        doomed.MoveTo(folder.PathOf("moved"));
        process.Signal("TERM");

        var run = await process.ExitAsync();
        var saved = Assert.Single(Directory.GetFiles(folder.Root));
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(Path.GetFileName(saved), run.Error);
        Assert.NotNull(ResultFile.Read(saved).Objective);
    }

    [Fact]
    public async Task Names_cannot_steer_the_terminal()
    {
        var run = await CliProcess.RunAsync("solve", folder.PathOf("no\e[2Jfile"));
        Assert.Equal(2, run.ExitCode);
        Assert.DoesNotContain('\e', run.Error);
        Assert.Contains("[2Jfile", run.Error);
    }
}
