using System.Diagnostics;
using System.Runtime.InteropServices;

namespace NetDesign.Cli;

/// <summary>Turns Ctrl-C, SIGTERM and a closed terminal into cancellation, so that a command can finish and keep its work.</summary>
internal sealed class StopSignals : IDisposable
{
    // One Ctrl-C often arrives twice, from the terminal and from a launcher that passes it on. Only a later one means "now".
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignalTime;

    public StopSignals() => registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnSignal),
    ];

    public CancellationToken Token => stop.Token;

    // The source is left undisposed: it holds no timer, and a signal may still be on its way to it.
    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        var first = Interlocked.CompareExchange(ref firstSignalTime, Stopwatch.GetTimestamp(), 0);
        var insists = first != 0 && context.Signal == PosixSignal.SIGINT && Stopwatch.GetElapsedTime(first) > Patience;
        context.Cancel = !insists;
        stop.Cancel();
    }
}
