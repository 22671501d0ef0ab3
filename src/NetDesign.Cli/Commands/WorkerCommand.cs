using System.CommandLine;
using NetDesign.Cli.Logging;
using NetDesign.Cluster.Hosting;
using NetDesign.Cluster.Membership;

namespace NetDesign.Cli.Commands;

/// <summary><c>netdesign worker</c>: lends this machine's cores to a run.</summary>
internal static class WorkerCommand
{
    public static Command Create()
    {
        var join = new Option<string>("--join")
        {
            HelpName = "HOST:PORT",
            Required = true,
            Description = "The coordinator: a 'solve' with --listen.",
        };
        var workers =
            new Option<int?>("--workers") { HelpName = "N", Description = "Workers in this process. Default: one a core." };
        var memory = new Option<long?>("--memory-limit")
        {
            HelpName = "MB",
            Description = "The memory to size the caches for. Default: from the machine, its cgroup or Slurm.",
        };
        var retry = new Option<int?>("--retry")
        {
            HelpName = "SECONDS",
            Description = "How long to wait for a coordinator, at the start and after losing one. Default: 600.",
        };
        var (cluster, logs) = (new ClusterOptions(forWorker: true), new LogOptions());
        var command =
            new Command("worker", "Work for a run on another process or host, until it ends.") { join, workers, memory, retry };
        cluster.AddTo(command);
        logs.AddTo(command);
        command.SetAction(async (parsed, _) =>
        {
            using var signals = new StopSignals();
            var options = new WorkerOptions(HostAndPort.Parse(parsed.GetRequiredValue(join), join.Name))
            {
                Workers = parsed.GetValue(workers),
                MemoryLimitMegabytes = parsed.GetValue(memory),
                RetryTime = parsed.GetValue(retry) switch
                {
                    null => null,
                    < 0 => throw new InputException("--retry cannot be negative"),
                    int seconds => TimeSpan.FromSeconds(seconds),
                },
                Cluster = cluster.Read(parsed)!,
            };
            using var log = logs.Open(parsed);
            return await WorkerProcess.RunAsync(options, log.Logger, signals.Token) ? ExitCode.Success : ExitCode.Failure;
        });
        return command.WithExamples(
            "netdesign worker --join 127.0.0.1:7400 --workers 2", "netdesign worker --join node1:7400 --tls run.pem");
    }
}
