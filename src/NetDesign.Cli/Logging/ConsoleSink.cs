using System.Globalization;
using NetDesign.Cli.Terminal;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Display;

namespace NetDesign.Cli.Logging;

/// <summary>Prints events through <see cref="StandardError"/>, so that they stay text and do not tear the live display.</summary>
internal sealed class ConsoleSink(bool verbose) : ILogEventSink
{
    private MessageTemplateTextFormatter? formatter;

    public void Emit(LogEvent logEvent)
    {
        if (!verbose && IsRoutine(logEvent))
            return;

        using var line = new StringWriter(CultureInfo.InvariantCulture);
        line.Write(logEvent.Level switch { LogEventLevel.Warning => "warning: ", >= LogEventLevel.Error => "error: ", _ => "" });
        (formatter ??= new("{Message:l}", CultureInfo.InvariantCulture)).Format(logEvent, line);
        if (logEvent.Exception is { } error)
            line.Write($" ({error.Message})");
        StandardError.WriteLine(line.ToString());
    }

    // The progress display already tells these.
    private static bool IsRoutine(LogEvent logEvent) =>
        logEvent.Level <= LogEventLevel.Information
        && logEvent.Properties.TryGetValue("Event", out var kind)
        && kind is ScalarValue { Value: "progress" or "incumbent" or "utilisation" };
}
