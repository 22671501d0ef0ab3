using System.CommandLine;
using System.Text.Json;
using NetDesign.Cli.Bench;
using NetDesign.Formats;

namespace NetDesign.Cli.Commands;

/// <summary>What <c>bench</c> starts in place of <c>solve</c> to run a peer. It is hidden, and no part of the interface.</summary>
internal static class BenchPeerCommand
{
    public static Command Create()
    {
        var instance = new InstanceOptions();
        var method = new Option<string>("--method") { Required = true }.AcceptOnlyFromAmong(Peer.Names);
        var workers = new Option<int>("--workers") { Required = true };
        var timeLimit = new Option<double>("--time-limit") { Required = true };
        var rootOnly = new Option<bool>("--root-only");
        var output = new Option<string>("--output") { Required = true };
        var command = new Command(BenchRunner.PeerCommand, "Run one peer for bench.") { method, workers, timeLimit, rootOnly, output };
        command.Hidden = true;
        instance.AddTo(command);
        command.SetAction(parsed =>
        {
            var run = Peer.Solve(
                parsed.GetRequiredValue(method), instance.Read(parsed),
                parsed.GetValue(workers), parsed.GetValue(timeLimit), parsed.GetValue(rootOnly));
            AtomicFile.Write(parsed.GetRequiredValue(output), stream => JsonSerializer.Serialize(stream, run, Peer.Json));
        });
        return command;
    }
}
