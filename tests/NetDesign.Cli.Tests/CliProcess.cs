using System.Diagnostics;
using System.Text;

namespace NetDesign.Tests;

internal sealed record CliResult(int ExitCode, string Output, string Error);

/// <summary>The real executable, as a user runs it. Disposing kills it if it still runs.</summary>
internal sealed class CliProcess : IDisposable
{
    /// <summary>Generous, because tests share the machine: only a hang should reach it.</summary>
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly StringBuilder error = new();
    private readonly Task<string> output;

    public CliProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = Process.Start(start);
        process.ErrorDataReceived += (_, line) =>
        {
            lock (error)
                error.Append(line.Data is null ? "" : line.Data + "\n");
        };
        process.BeginErrorReadLine();
        output = process.StandardOutput.ReadToEndAsync();
    }

    public static string Executable { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "netdesign.exe" : "netdesign");

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    /// <summary>Standard error so far.</summary>
    public string Error
    {
        get
        {
            lock (error)
                return error.ToString();
        }
    }

    /// <summary>How to start it from the root of the checkout; a test can change the folder or the environment.</summary>
    public static ProcessStartInfo StartInfo(params string[] arguments) => new(Executable, arguments) { WorkingDirectory = Repository.Root };

    public static CliProcess Start(params string[] arguments) => new(StartInfo(arguments));

    public static Task<CliResult> RunAsync(params string[] arguments) => RunAsync(StartInfo(arguments));

    public static async Task<CliResult> RunAsync(ProcessStartInfo start)
    {
        using var running = new CliProcess(start);
        return await running.ExitAsync();
    }

    public async Task<CliResult> ExitAsync()
    {
        try
        {
            await process.WaitForExitAsync().WaitAsync(Deadline);
        }
        catch (TimeoutException)
        {
            Assert.Fail($"The process did not end. It printed:\n{Error}");
        }

        return new CliResult(process.ExitCode, await output, Error);
    }

    /// <summary>Waits for a condition, and fails if the process ends without it.</summary>
    public async Task WaitUntilAsync(Func<bool> condition)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            if (process.HasExited || clock.Elapsed > Deadline)
            {
                if (process.HasExited)
                    await process.WaitForExitAsync();
                Assert.True(condition(), $"The awaited state never came. The process printed:\n{Error}");
                return;
            }

            await Task.Delay(20);
        }
    }

    public Task WaitForErrorAsync(string text) => WaitUntilAsync(() => Error.Contains(text, StringComparison.Ordinal));

    /// <summary>Sends a signal by name: INT, TERM, KILL, STOP or CONT.</summary>
    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {process.Id}"]);
        kill.WaitForExit();
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(Deadline);
        process.Dispose();
    }
}
