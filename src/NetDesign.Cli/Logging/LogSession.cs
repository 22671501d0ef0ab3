using NetDesign.Cli.Terminal;
using NetDesign.Formats;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace NetDesign.Cli.Logging;

/// <summary>The logger of one process, with its console, file and Seq sinks.</summary>
internal sealed class LogSession : IDisposable
{
    // Seq's sink has no time limit of its own when it flushes.
    private static readonly TimeSpan FlushDeadline = TimeSpan.FromSeconds(1.5);

    private readonly Logger logger;
    private readonly SeqWarning? seqWarning;

    public LogSession(LogEventLevel level, LogEventLevel consoleLevel, string? file, Uri? seq)
    {
        var configuration = new LoggerConfiguration()
            .MinimumLevel.Is(file is null && seq is null ? consoleLevel : level)
            .WriteTo.Sink(new ConsoleSink(verbose: consoleLevel < LogEventLevel.Information), consoleLevel);

        // Each sink is added in a method of its own, so that its assembly loads only when it is used.
        if (file is not null)
            AddFile(configuration, file);
        if (seq is not null)
            seqWarning = AddSeq(configuration, seq);
        logger = configuration.CreateLogger();
    }

    public ILogger Logger => logger;

    public void Dispose()
    {
        if (seqWarning is null)
        {
            logger.Dispose();
            return;
        }

        var flush = new Thread(logger.Dispose) { IsBackground = true, Name = "log flush" };
        flush.Start();
        if (!flush.Join(FlushDeadline))
            seqWarning.Give();
    }

    private static void AddFile(LoggerConfiguration configuration, string path)
    {
        try
        {
            // The sink would swallow this failure, and a long run would leave no log.
            new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }
        catch (Exception error) when (FileFailure.Cause(error) is { } cause)
        {
            throw new InputException($"cannot write {path}: {cause}", error);
        }

        configuration.WriteTo.File(new CompactJsonFormatter(), path, fileSizeLimitBytes: null, shared: true);
    }

    private static SeqWarning AddSeq(LoggerConfiguration configuration, Uri address)
    {
        var key = Environment.GetEnvironmentVariable(LogOptions.SeqKeyVariable)?.Trim();
        var warning = new SeqWarning(address.Authority);
        configuration.WriteTo.Fallible(sinks => sinks.Seq(address.AbsoluteUri, apiKey: key, queueSizeLimit: 10_000), warning);
        return warning;
    }

    /// <summary>Says once that events are not arriving. The sink's own message is left out: it can quote the request.</summary>
    private sealed class SeqWarning(string server) : ILoggingFailureListener
    {
        private int given;

        public void Give()
        {
            if (Interlocked.Exchange(ref given, 1) == 0)
                StandardError.WriteLine($"warning: Seq at {server} is not taking log events; check its address and {LogOptions.SeqKeyVariable}");
        }

        public void OnLoggingFailed(
            object sender, LoggingFailureKind kind, string message, IReadOnlyCollection<LogEvent>? events, Exception? exception) => Give();
    }
}
