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
    private readonly bool sendsToSeq;

    public LogSession(LogEventLevel level, LogEventLevel consoleLevel, string? file, Uri? seq)
    {
        var configuration = new LoggerConfiguration()
            .MinimumLevel.Is(file is null && seq is null ? consoleLevel : level)
            .Enrich.WithProperty("Host", Environment.MachineName)
            .WriteTo.Sink(new ConsoleSink(), consoleLevel);

        // Each sink is added in a method of its own, so that its assembly loads only when it is used.
        if (file is not null)
            AddFile(configuration, file);
        if (seq is not null)
            AddSeq(configuration, seq);
        sendsToSeq = seq is not null;
        logger = configuration.CreateLogger();
    }

    public ILogger Logger => logger;

    public void Dispose()
    {
        if (!sendsToSeq)
        {
            logger.Dispose();
            return;
        }

        var flush = new Thread(logger.Dispose) { IsBackground = true, Name = "log flush" };
        flush.Start();
        flush.Join(FlushDeadline);
    }

    private static void AddFile(LoggerConfiguration configuration, string path)
    {
        try
        {
            // The sink would swallow this failure, and a long run would leave no log.
            new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot write the log: {error.Message}", error);
        }

        configuration.WriteTo.File(new CompactJsonFormatter(), path, fileSizeLimitBytes: null, shared: true);
    }

    private static void AddSeq(LoggerConfiguration configuration, Uri address) => configuration.WriteTo.Seq(
        address.AbsoluteUri, apiKey: Environment.GetEnvironmentVariable(LogOptions.SeqKeyVariable), queueSizeLimit: 10_000);
}
