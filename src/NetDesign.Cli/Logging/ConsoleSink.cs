using System.Globalization;
using NetDesign.Cli.Terminal;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Display;

namespace NetDesign.Cli.Logging;

/// <summary>Prints events through <see cref="StandardError"/>, so that they stay text and do not tear the live display.</summary>
internal sealed class ConsoleSink : ILogEventSink
{
    private MessageTemplateTextFormatter? formatter;

    public void Emit(LogEvent logEvent)
    {
        using var line = new StringWriter(CultureInfo.InvariantCulture);
        line.Write(logEvent.Level switch { LogEventLevel.Warning => "warning: ", >= LogEventLevel.Error => "error: ", _ => "" });
        (formatter ??= new("{Message:l}", CultureInfo.InvariantCulture)).Format(logEvent, line);
        if (logEvent.Exception is { } error)
            line.Write($" ({error.Message})");
        StandardError.WriteLine(line.ToString());
    }
}
