using System.Diagnostics;

namespace NetDesign.Tests;

[Collection(nameof(ClusterProcesses))]
public sealed class LauncherTests(ClusterInstance instance) : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Temporary => Directory.CreateDirectory(folder.PathOf("tmp")).FullName;

    private string Result => folder.PathOf("the 'result' $HOME.json");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task By_default_worker_processes_on_this_machine_reach_the_optimum_over_tls()
    {
        var run = await CliProcess.RunAsync(Launcher(instance.Path, "--output", Result));
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Contains(", with TLS", run.Error);
        await instance.AssertOptimalAsync(Result);
        Assert.Empty(Leftovers());
        Assert.Empty(Directory.GetDirectories(Temporary));
    }

    [Theory]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public async Task However_the_launcher_ends_the_result_is_written_and_no_process_is_left(string signal)
    {
        using var launcher = new CliProcess(
            Launcher(Repository.PathOf("instances/generated/g229d.dow"), "--processes=1", "--output", Result, "--verbose"));
        await launcher.WaitForErrorAsync("New best design");
        Assert.NotEmpty(Leftovers());
        launcher.Signal(signal);
        Assert.Equal(signal == "TERM" ? 0 : 128 + 9, (await launcher.ExitAsync()).ExitCode);
        await launcher.WaitUntilAsync(() => Leftovers().Count == 0);
        Assert.Equal(SolveStatus.Interrupted, ResultFile.Read(Result).Status);
    }

    [Fact]
    public async Task Sigusr2_reaches_the_coordinator_and_the_run_goes_on()
    {
        using var launcher =
            new CliProcess(Launcher(Samples.Hard, "--processes=1", "--checkpoint", folder.PathOf("run"), "--output", Result));
        await launcher.WaitForErrorAsync("joined the run with");
        launcher.Signal("USR2");
        await launcher.WaitForErrorAsync("Checkpoint written");
        Assert.False(File.Exists(Result));
        launcher.Signal("USR1");
        await launcher.ExitAsync();
        Assert.Equal(SolveStatus.Interrupted, ResultFile.Read(Result).Status);
    }

    [Fact]
    public async Task Hosts_are_started_in_batches_and_when_all_have_failed_the_run_stops_with_a_checkpoint()
    {
        // It stands in for ssh: it notes how many logins are under way, takes its time, and fails without a connection.
        var ssh = folder.Write("ssh", "echo $@ >arguments; touch login.$$; ls login.* | wc -l >>counts; sleep 0.5; rm login.$$; exit 255");
        var start = Launcher(
            instance.Path, "--hosts", folder.Write("hosts", "a\nb\nc\nd\ne\nf\ng\n"), "--batch", "2", "--workers", "0");
        (start.WorkingDirectory, start.Environment["NETDESIGN_SSH"]) = (folder.Root, $"sh {ssh}");
        var run = await CliProcess.RunAsync(start);

        var counts = File.ReadLines(folder.PathOf("counts")).Select(int.Parse).ToList();
        Assert.Equal(7, counts.Count);
        Assert.InRange(counts.Max(), 1, 2);
        Assert.Contains("-o ServerAliveInterval=30", File.ReadAllText(folder.PathOf("arguments")));
        Assert.Equal(4, run.ExitCode);
        Assert.Contains("no worker is left", run.Error);
        await CliProcess.RunAsync("solve", instance.Path, "--resume", Assert.Single(
            Directory.GetFiles(folder.Root, "*.checkpoint")), "--output", Result);
        await instance.AssertOptimalAsync(Result);
    }

    [Theory]
    [InlineData("", 0, "a.dow --resume a.dow.checkpoint --checkpoint a.dow.checkpoint --output a.dow.result.json")]
    [InlineData("--output=mine --checkpoint new --gap 0.1", 0, "a.dow --gap 0.1 --checkpoint new --output mine")]
    [InlineData("--resume old --output mine", 0, "a.dow --resume old --checkpoint a.dow.checkpoint --output mine")]
    [InlineData("--resume old --output mine", 1, "a.dow --resume a.dow.checkpoint --checkpoint a.dow.checkpoint --output mine")]
    public async Task The_sbatch_script_takes_the_users_files_and_resumes_the_newest(
        string options, int restarts, string expected)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The launcher is for Linux.");
        folder.Write("a.dow.checkpoint", "a search");
        File.CreateSymbolicLink(folder.PathOf("run-cluster.sh"), "/bin/echo");
        var start = new ProcessStartInfo(
            "bash", [Repository.PathOf("cluster-config/netdesign.sbatch"), .. $"a.dow {options}".Trim().Split(' ')]);
        (start.WorkingDirectory, start.Environment["SLURM_RESTART_COUNT"]) = (folder.Root, $"{restarts}");
        Assert.Equal(expected, (await CliProcess.RunAsync(start)).Output.Trim());
    }

    [Fact]
    public async Task The_solvers_exit_code_comes_back()
    {
        var run = await CliProcess.RunAsync(Launcher("no-such-file.dow"));
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("no-such-file.dow", run.Error);
        Assert.Empty(Leftovers());
    }

    [Theory]
    [InlineData("# hosts\r\n\r\n-v\r\n", "hosts:3")]
    [InlineData("localhost many", "hosts:1")]
    [InlineData("# none\n", "names no host")]
    public async Task A_bad_hosts_file_is_refused_before_anything_starts(string text, string cause)
    {
        var run = await CliProcess.RunAsync(Launcher(instance.Path, "--hosts", folder.Write("hosts", text)));
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    private ProcessStartInfo Launcher(params string[] arguments)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The launcher is for Linux.");
        var start =
            new ProcessStartInfo(Repository.PathOf("run-cluster.sh"), [.. arguments, "--build", AppContext.BaseDirectory]);
        start.Environment["TMPDIR"] = Temporary;
        start.Environment.Remove("SLURM_JOB_NUM_NODES");
        return start;
    }

    /// <summary>Each process of a launch has the launcher's folder, or this test's, on its command line.</summary>
    private List<string> Leftovers() =>
    [
        .. Directory.GetDirectories("/proc").Where(path => int.TryParse(Path.GetFileName(path), out _)).Select(CommandLineOf)
            .Where(line => line.Contains(folder.Root, StringComparison.Ordinal)),
    ];

    private static string CommandLineOf(string process)
    {
        try
        {
            return File.ReadAllText(Path.Combine(process, "cmdline"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
