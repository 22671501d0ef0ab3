using System.Diagnostics;
using System.Runtime.InteropServices;

namespace NetDesign.Cli;

/// <summary>
/// Turns Ctrl-C, SIGTERM, SIGUSR1 and a closed terminal into cancellation, so that a command can finish and keep its work.
/// SIGUSR2 asks it to save and go on.
/// </summary>
internal sealed class StopSignals : IDisposable
{
    // These are the numbers of Linux. On macOS the runtime needs SIGUSR1 for itself.
    private const PosixSignal User1 = (PosixSignal)10, User2 = (PosixSignal)12;

    // One Ctrl-C often arrives twice, from the terminal and from a launcher that passes it on. Only a later one means "now".
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource stop = new();
    private readonly List<PosixSignalRegistration> registrations;
    private long firstSignalTime;

    /// <summary>Without <paramref name="save"/>, SIGUSR2 is ignored: schedulers send it to every process of a job.</summary>
    public StopSignals(Action? save = null)
    {
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnSignal),
        ];
        if (!OperatingSystem.IsLinux())
            return;
        registrations.Add(PosixSignalRegistration.Create(User1, OnSignal));
        registrations.Add(PosixSignalRegistration.Create(User2, context =>
        {
            context.Cancel = true;
            save?.Invoke();
        }));
    }

    public CancellationToken Token => stop.Token;

    /// <summary>
    /// Also stops at the first byte of standard input, or at its end. A program that holds the other end of the pipe can so stop
    /// the command on any system, and stops it too by dying.
    /// </summary>
    public void WatchInput() => new Thread(() =>
    {
        try
        {
            using var input = Console.OpenStandardInput();
            input.ReadByte();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Input that cannot be read has ended.
        }

        stop.Cancel();
    })
    { IsBackground = true, Name = "input" }.Start();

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
