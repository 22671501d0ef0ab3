using System.ComponentModel;
using System.Diagnostics;

namespace NetDesign.Cli.Bench;

/// <summary>One run of this program in a process of its own, so that runs share no heap, no compiled code and no crash.</summary>
/// <param name="ExitCode">Its exit code.</param>
/// <param name="Killed">Null, or the status that says why it was killed.</param>
/// <param name="Seconds">Wall time from its start to its exit.</param>
/// <param name="PeakBytes">Its largest resident size.</param>
/// <param name="LastError">The last line on its standard error.</param>
internal sealed record ChildProcess(int ExitCode, string? Killed, double Seconds, long PeakBytes, string LastError)
{
    /// <summary>A run is killed before the kernel starts killing other programs for it.</summary>
    private static readonly long MostBytes = AvailableMemory.Bytes / 5 * 4;

    public static ChildProcess Run(IEnumerable<string> arguments, double mostSeconds, CancellationToken cancellation)
    {
        var program = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [Environment.GetCommandLineArgs()[0]] : [];
        var start = new ProcessStartInfo(program, [.. assembly, .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = new Process { StartInfo = start };
        var (lastError, peak, killed) = ("", 0L, (string?)null);
        process.ErrorDataReceived += (_, line) => lastError = string.IsNullOrWhiteSpace(line.Data) ? lastError : line.Data;
        var clock = Stopwatch.StartNew();
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();

        // The peak can be read only while the process lives. Looking less often as it ages leaves it the cores.
        while (killed is null && !process.WaitForExit((int)Math.Clamp(clock.ElapsedMilliseconds / 20, 10, 200)))
        {
            peak = Math.Max(peak, PeakOf(process));
            killed = peak > MostBytes ? "out-of-memory"
                : clock.Elapsed.TotalSeconds > mostSeconds || cancellation.IsCancellationRequested ? "killed"
                : null;
        }

        var seconds = clock.Elapsed.TotalSeconds;
        if (killed is not null)
            process.Kill();
        process.WaitForExit();
        return new ChildProcess(process.ExitCode, killed, seconds, peak, lastError);
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
        catch (Exception failure) when (failure is InvalidOperationException or Win32Exception)
        {
            // It has just ended.
            return 0;
        }
    }
}
