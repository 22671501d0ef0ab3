using System.Text.Json;

namespace NetDesign.Formats.Results;

/// <summary>The result's fields for the options on routes. Each is there only if its option was given.</summary>
internal static class RouteSettingsJson
{
    public static void Write(Utf8JsonWriter json, RouteSettings settings)
    {
        if (settings.RoutingName is { } routing)
            json.WriteString("routing", routing);
        json.NumberIfAny("maxHops", settings.MaxHops);
        json.NumberIfAny("maxLength", settings.MaxLength);
        json.NumberIfAny("maxLatency", settings.MaxLatency);
        if (settings.ProtectionName is { } protection)
            json.WriteString("protection", protection);
        if (settings.BothWays)
            json.WriteBoolean("bothWays", true);
    }

    public static RouteSettings Read(JsonField root) => new(
        TableSettingsJson.OneOf(root["routing"], RouteSettings.Routings),
        root["maxHops"].IsAbsent ? null : (int)root["maxHops"].Whole(1, int.MaxValue),
        root["maxLength"].NumberOrNull(),
        root["maxLatency"].NumberOrNull(),
        TableSettingsJson.OneOf(root["protection"], RouteSettings.Protections),
        root["bothWays"].IsTrue());
}
