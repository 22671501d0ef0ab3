using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace NetDesign.Formats.Results;

/// <summary>
/// Writes the result file, with each link and route on a line of its own so that results can be compared and searched.
/// </summary>
internal static class ResultWriter
{
    // Accented names stay readable. Control characters are still escaped.
    private static readonly JsonWriterOptions Compact =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, NewLine = "\n" };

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
            if (result.Presolve is not null)
                json.WriteString("presolve", result.Presolve);
            json.WriteNumber("nodes", result.Nodes);
            json.Number("seconds", result.Seconds);
            json.NumberIfAny("virtualSeconds", result.VirtualSeconds);
            json.Number("remainingWorkerSeconds", result.RemainingWorkerSeconds);
            json.Number("capacityCost", result.CapacityCost);
            json.Number("flowCost", result.FlowCost);
            json.NumberIfAny("unmetCost", result.UnmetCost);
            if (result.SolverVersion is not null)
                json.WriteString("solverVersion", result.SolverVersion);
            if (result.Method is { } method)
                json.WriteString("method", ResultFormat.NameOf(method));
            json.NumberIfAny("seed", result.Seed);
            json.WriteString("model", settings.Model);
            json.Number("maxModules", settings.MaxModules);
            WriteRequirements(json, settings);
            RouteSettingsJson.Write(json, settings.Routes);
            TableSettingsJson.Write(json, settings.Tables);
            if (result.Kept.Count > 0)
                json.Rows("kept", result.Kept, (row, link) => WritePurchase(row, link.Id, link.From, link.To, link.Modules));
            json.Strings("notes", result.Notes);
            json.Rows("links", result.Links, WriteLink);
            json.Rows("idleLinks", result.IdleLinks, WriteLink);
            json.Rows("routes", result.Routes, WriteRoute);
            if (result.UnmetCost is not null || result.Unserved.Count > 0)
                json.Rows("unserved", result.Unserved, WriteUnserved);
            if (result.Scenarios.Count > 0)
                json.Rows("scenarios", result.Scenarios, WriteScenario);
            if (result.Periods.Count > 0)
                WritePeriods(json, result.Periods);
            json.Rows("history", result.History, WritePoint);
            json.Rows("workers", result.Workers, WriteWorker);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
        stream.Flush();
    }

    private static void WriteRequirements(Utf8JsonWriter json, InstanceSettings settings)
    {
        if (settings.Survive is { } survive)
            json.WriteString("survive", ResultFormat.NameOf(survive));
        json.NumberIfAny("budget", settings.Budget);
        json.NumberIfAny("scaleDemand", settings.ScaleDemand);
        json.NumberIfAny("maxUtilisation", settings.MaxUtilisation);
        json.NumberIfAny("discountRate", settings.DiscountRate);
        if (settings.Periods is not null)
        {
            json.Rows("periodTable", settings.Periods, (row, period) =>
            {
                row.WriteString("name", period.Name);
                row.Number("scale", period.Scale);
                row.NumberIfAny("budget", period.Budget);
            });
        }

        if (settings.Failures is null)
            return;
        json.Rows("failures", settings.Failures, (row, failure) =>
        {
            row.WriteString("name", failure.Name);
            row.Strings("links", failure.Links);
        });
    }

    private static void WritePeriods(Utf8JsonWriter json, IEnumerable<PeriodResult> periods)
    {
        json.WriteStartArray("periods");
        foreach (var period in periods)
        {
            json.WriteStartObject();
            json.WriteString("name", period.Name);
            json.Number("capacityCost", period.CapacityCost);
            json.Number("flowCost", period.FlowCost);
            json.NumberIfAny("unmetCost", period.UnmetCost);
            json.Rows("links", period.Links, WriteLink);
            json.Rows("routes", period.Routes, WriteRoute);
            if (period.UnmetCost is not null)
                json.Rows("unserved", period.Unserved, WriteUnserved);
            if (period.Scenarios.Count > 0)
                json.Rows("scenarios", period.Scenarios, WriteScenario);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteUnserved(Utf8JsonWriter json, UnservedResult part)
    {
        json.WriteString("commodity", part.Commodity);
        json.Number("amount", part.Amount);
    }

    private static void WriteScenario(Utf8JsonWriter json, ScenarioResult scenario)
    {
        json.WriteString("name", scenario.Name);
        json.WriteNumber("table", scenario.Table);
        json.WriteString("failure", scenario.Failure);
        json.Strings("failedLinks", scenario.FailedLinks);
        json.NumberIfAny("displaced", scenario.Displaced);
        json.WriteStartArray("routes");
        foreach (var route in scenario.Routes)
        {
            json.WriteStartObject();
            WriteRoute(json, route);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WritePurchase(Utf8JsonWriter json, string id, string from, string to, IEnumerable<ModuleCount> modules)
    {
        json.WriteString("id", id);
        json.WriteString("from", from);
        json.WriteString("to", to);
        json.WriteStartArray("modules");
        foreach (var module in modules)
        {
            json.WriteStartObject();
            json.Number("capacity", module.Capacity);
            json.WriteNumber("count", module.Count);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteLink(Utf8JsonWriter json, LinkResult link)
    {
        WritePurchase(json, link.Id, link.From, link.To, link.Modules);
        json.Number("capacity", link.Capacity);
        json.Number("load", link.Load);
        json.NumberIfAny("worstLoad", link.WorstLoad);
        if (link.WorstScenario is not null)
            json.WriteString("worstScenario", link.WorstScenario);
        json.NumberIfAny("cost", link.Cost);
        json.NumberIfAny("length", link.Length);
    }

    public static void WriteRoute(Utf8JsonWriter json, RouteResult route)
    {
        json.WriteString("commodity", route.Commodity);
        json.Number("amount", route.Amount);
        if (route.From is not null)
            json.WriteString("from", route.From);
        if (route.Role is { } role)
            json.WriteString("role", ResultFormat.NameOf(role));
        json.Strings("links", route.Links);
        json.NumberIfAny("length", route.Length);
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

    /// <summary>Writes null for no value, and <see cref="ResultFormat.Infinity"/> for an infinite one.</summary>
    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && !double.IsNaN(number))
            json.WriteNumber(name, Math.Clamp(number, -ResultFormat.Infinity, ResultFormat.Infinity));
        else
            json.WriteNull(name);
    }

    public static void NumberIfAny(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is not null)
            json.Number(name, value);
    }

    private static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    public static void Rows<T>(this Utf8JsonWriter json, string name, IEnumerable<T> rows, Action<Utf8JsonWriter, T> write)
    {
        var line = new ArrayBufferWriter<byte>();
        using var compact = new Utf8JsonWriter(line, Compact);
        json.WriteStartArray(name);
        foreach (var row in rows)
        {
            line.ResetWrittenCount();
            line.Write("\n        "u8[..(1 + 2 * json.CurrentDepth)]);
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
