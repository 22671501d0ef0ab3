using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace NetDesign.Formats.Results;

/// <summary>Writes the result file, with each link and route on a line of its own so that results can be compared and searched.</summary>
internal static class ResultWriter
{
    // Accented names stay readable. Control characters are still escaped.
    private static readonly JsonWriterOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, NewLine = "\n" };

    public static void Write(SolveResult result, InstanceSettings settings, Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, Compact with { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteString("format", ResultFormat.Name);
            json.WriteNumber("version", ResultFormat.Version);
            json.WriteString("status", ResultFormat.NameOf(result.Status));
            json.Number("objective", result.Objective);
            json.Number("bound", result.Bound);
            json.Number("gap", result.Gap);
            json.Number("rootBound", result.RootBound);
            json.WriteNumber("nodes", result.Nodes);
            json.Number("seconds", result.Seconds);
            json.Number("capacityCost", result.CapacityCost);
            json.Number("flowCost", result.FlowCost);
            json.WriteString("model", settings.Model);
            json.Number("maxModules", settings.MaxModules);
            json.Strings("notes", result.Notes);
            json.Rows("links", result.Links, WriteLink);
            json.Rows("routes", result.Routes, WriteRoute);
            json.Rows("history", result.History, WritePoint);
            json.Rows("workers", result.Workers, WriteWorker);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
        stream.Flush();
    }

    private static void WriteLink(Utf8JsonWriter json, LinkResult link)
    {
        json.WriteString("id", link.Id);
        json.WriteString("from", link.From);
        json.WriteString("to", link.To);
        json.WriteStartArray("modules");
        foreach (var module in link.Modules)
        {
            json.WriteStartObject();
            json.Number("capacity", module.Capacity);
            json.WriteNumber("count", module.Count);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.Number("capacity", link.Capacity);
        json.Number("load", link.Load);
    }

    private static void WriteRoute(Utf8JsonWriter json, RouteResult route)
    {
        json.WriteString("commodity", route.Commodity);
        json.Number("amount", route.Amount);
        json.Strings("links", route.Links);
    }

    private static void WritePoint(Utf8JsonWriter json, HistoryPoint point)
    {
        json.Number("seconds", point.Seconds);
        json.Number("bound", point.Bound);
        json.Number("objective", point.Objective);
    }

    private static void WriteWorker(Utf8JsonWriter json, WorkerResult worker)
    {
        json.WriteString("name", worker.Name);
        json.WriteNumber("nodes", worker.Nodes);
        json.Number("utilisation", worker.Utilisation);
    }

    private static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && !double.IsNaN(number))
            json.WriteNumber(name, Math.Clamp(number, -ResultFormat.Infinity, ResultFormat.Infinity));
        else
            json.WriteNull(name);
    }

    private static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    private static void Rows<T>(this Utf8JsonWriter json, string name, IEnumerable<T> rows, Action<Utf8JsonWriter, T> write)
    {
        var line = new ArrayBufferWriter<byte>();
        using var compact = new Utf8JsonWriter(line, Compact);
        json.WriteStartArray(name);
        foreach (var row in rows)
        {
            line.ResetWrittenCount();
            line.Write("\n    "u8);
            compact.Reset();
            compact.WriteStartObject();
            write(compact, row);
            compact.WriteEndObject();
            compact.Flush();
            json.WriteRawValue(line.WrittenSpan, skipInputValidation: true);
        }

        json.WriteEndArray();
    }
}
