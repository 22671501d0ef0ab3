using System.Text.Encodings.Web;
using System.Text.Json;
using NetDesign.Assessment;
using NetDesign.Formats.Results;

namespace NetDesign.Cli.Output;

/// <summary>An assessment as JSON.</summary>
internal static class AssessmentFile
{
    // Accented names stay readable. Control characters are still escaped.
    private static readonly JsonWriterOptions Style = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Indented = true,
        NewLine = "\n",
    };

    public static void Write(Network network, PlanAssessment assessment, string[] options, IEnumerable<string> notices, Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, Style))
        {
            json.WriteStartObject();
            json.WriteString("format", "netdesign-assessment");
            json.WriteNumber("version", 1);
            json.WriteBoolean("fits", assessment.Fits);
            json.Number("headroom", assessment.Headroom);
            WriteTexts(json, "options", options);
            WriteTexts(json, "notes", [.. notices, .. assessment.Notes, .. assessment.Breaches]);
            json.WriteStartArray("scenarios");
            foreach (var scenario in assessment.Scenarios)
                WriteScenario(json, network, scenario);
            json.WriteEndArray();
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    private static void WriteScenario(Utf8JsonWriter json, Network network, ScenarioAssessment scenario)
    {
        json.WriteStartObject();
        json.WriteString("name", scenario.Name);
        json.WriteNumber("unserved", scenario.Unserved);
        json.WriteNumber("optionalUnserved", scenario.OptionalUnserved);
        WriteTexts(json, "limitingLinks", scenario.LimitingLinks);
        WriteTexts(json, "reasons", scenario.Reasons);
        json.WriteStartArray("demands");
        foreach (var (commodity, unserved) in scenario.Demands)
        {
            json.WriteStartObject();
            json.WriteString("commodity", commodity.Id);
            json.WriteString("from", commodity.Supplies is null ? network.Nodes[commodity.Origin].Name : null);
            json.WriteString("to", commodity.Supplies is null ? network.Nodes[commodity.Destination].Name : null);
            json.WriteNumber("amount", commodity.Amount);
            json.WriteNumber("unserved", unserved);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.NumberIfAny("displaced", scenario.Displaced);
        if (scenario.Routes is { } routes)
            json.Rows("routes", routes, ResultWriter.WriteRoute);
        json.WriteEndObject();
        json.Flush();
    }

    private static void WriteTexts(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (var text in texts)
            json.WriteStringValue(text);
        json.WriteEndArray();
    }
}
