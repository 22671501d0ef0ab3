using System.Text.Json;

namespace NetDesign.Formats.Results;

/// <summary>The result's fields that say how the tables were read. Each is there only if its option was given.</summary>
internal static class TableSettingsJson
{
    public static void Write(Utf8JsonWriter json, TableSettings? settings)
    {
        if (settings?.Direction is { } direction)
            json.WriteString("direction", TableSettings.Directions.First(each => each.Value == direction).Key);
        if (settings?.DecimalMark is { } mark)
            json.WriteString("decimalMark", TableSettings.DecimalMarks.First(each => each.Value == mark).Key);
        WriteList(json, "columns", settings?.Columns?.Select(choice => $"{choice.Key}={choice.Value}"));
        WriteList(json, "ignoredColumns", settings?.IgnoredColumns);
        WriteList(json, "sheets", settings?.Sheets?.Select(choice => $"{choice.Key}={choice.Value}"));
        WriteList(json, "ignoredSheets", settings?.IgnoredSheets);
    }

    public static TableSettings? Read(JsonField root) => TableSettings.Of(new ReadOptions
    {
        Direction = OneOf(root["direction"], TableSettings.Directions),
        DecimalMark = OneOf(root["decimalMark"], TableSettings.DecimalMarks),
        Columns = Choices(root["columns"], "NAME=HEADING"),
        IgnoredColumns = Texts(root["ignoredColumns"]),
        Sheets = Choices(root["sheets"], "TABLE=NAME"),
        IgnoredSheets = Texts(root["ignoredSheets"]),
    });

    private static Dictionary<string, string>? Choices(JsonField field, string form) => field.IsAbsent ? null : field
        .List(choice => choice.Text().Split('=', 2) is [var name, var value] ? (name, value) : throw choice.Expected(form))
        .DistinctBy(choice => choice.Item1).ToDictionary();

    private static List<string>? Texts(JsonField field) => field.IsAbsent ? null : [.. field.List(item => item.Text())];

    public static T? OneOf<T>(JsonField field, IReadOnlyDictionary<string, T> values)
        where T : struct => field.IsAbsent ? null
        : values.TryGetValue(field.Text(), out var value) ? value
        : throw field.Expected($"one of {string.Join(", ", values.Keys)}");

    private static void WriteList(Utf8JsonWriter json, string name, IEnumerable<string>? items)
    {
        if (items is null)
            return;
        json.WriteStartArray(name);
        foreach (var item in items)
            json.WriteStringValue(item);
        json.WriteEndArray();
    }
}
