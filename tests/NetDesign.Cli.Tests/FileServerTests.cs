using System.Diagnostics;
using System.Text.Json.Nodes;
using NetDesign.Cluster.Coordination;
using Serilog.Core;

namespace NetDesign.Tests;

/// <summary>What a file server does that a local disk does not: it fails late, keeps a dead host's lock, or has no locks.</summary>
public sealed class FileServerTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public FileServerTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "The mocks are for Linux.");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_failed_fsync_keeps_the_good_checkpoint_and_result()
    {
        await SolveAsync([], "--output", "result.json");
        var (checkpoint, result) = (Text("run"), Text("result.json"));

        var run = await SolveAsync([await PreloadAsync("failed-fsync/quota.c")], "--resume", "run", "--output", "result.json");

        Assert.Equal((1, checkpoint, result), (run.ExitCode, Text("run"), Text("result.json")));
        Assert.Contains("cannot write result.json: Disk quota exceeded", run.Error);
        Assert.Equal(Samples.SmallOptimum, (double)JsonNode.Parse(run.Output)["objective"]);
    }

    [Fact]
    public async Task A_run_warns_where_it_cannot_lock_and_goes_on()
    {
        var run = await SolveAsync([await PreloadAsync("no-locks/noflock.c")]);
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("warning: run cannot be locked", run.Error);
    }

    [Fact]
    public async Task A_lock_names_its_holder_and_yields_only_to_that_job_once_it_is_requeued()
    {
        // This process stands for the file server, which holds the lock on behalf of a node that has died.
        using var held = CheckpointLock.TryTake(folder.PathOf("run"), new("process 7 of ada on node1", "alps", "41", 1), Logger.None);
        foreach (var stranger in new[] { Job("alps", "41", 1), Job("alps", "42", 2), Job("jura", "41", 2) })
        {
            var refused = await SolveAsync(stranger);
            Assert.Equal(2, refused.ExitCode);
            Assert.Contains("in use by another run (Slurm job 41, process 7 of ada on node1)", refused.Error);
        }

        var requeued = await SolveAsync(Job("alps", "41", 2));
        Assert.True(requeued.ExitCode == 0, requeued.Error);
        Assert.Contains("takes run over from Slurm job 41", requeued.Error);
        Assert.NotEmpty(Text("run"));
    }

    private static (string, string)[] Job(string cluster, string id, int restarts) =>
        [("SLURM_CLUSTER_NAME", cluster), ("SLURM_JOB_ID", id), ("SLURM_RESTART_COUNT", $"{restarts}")];

    private string Text(string name) => Convert.ToBase64String(File.ReadAllBytes(folder.PathOf(name)));

    /// <summary>Compiles a library that replaces one system call, and returns the variable that loads it.</summary>
    private async Task<(string, string)> PreloadAsync(string source)
    {
        Assert.SkipUnless(File.Exists("/usr/bin/cc"), "The mock needs a C compiler.");
        var library = folder.PathOf("mock.so");
        var compiler = await CliProcess.RunAsync(
            new ProcessStartInfo("/usr/bin/cc", ["-shared", "-fPIC", "-o", library, Repository.PathOf($"tests/cases/{source}")]));
        Assert.True(compiler.ExitCode == 0, compiler.Error);
        return ("LD_PRELOAD", library);
    }

    private Task<CliResult> SolveAsync((string Name, string Value)[] environment, params string[] options)
    {
        var start = CliProcess.StartInfo(
            ["solve", folder.Write("small.dow", Samples.Small), "--checkpoint", "run", "--workers", "1", "--quiet", .. options]);
        start.WorkingDirectory = folder.Root;
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return CliProcess.RunAsync(start);
    }
}
