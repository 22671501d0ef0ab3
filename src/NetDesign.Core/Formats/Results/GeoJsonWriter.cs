using System.Text.Encodings.Web;
using System.Text.Json;
using NetDesign.Formats.Text;
using NetDesign.Verification;

namespace NetDesign.Formats.Results;

/// <summary>Writes a verified result as GeoJSON (RFC 7946): a point for each site, and a line for each link that has capacity.</summary>
internal static class GeoJsonWriter
{
    private static readonly JsonWriterOptions Style =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, Indented = true, NewLine = "\n" };

    /// <summary>GeoJSON knows only degrees, so a site without them has no place on a map.</summary>
    /// <exception cref="InputException">A site has no longitude and latitude.</exception>
    public static void RequireDegrees(Network network)
    {
        foreach (var site in network.Nodes.Where(site => site is not { X: >= -180 and <= 180, Y: >= -90 and <= 90 }))
        {
            var fault = site is { X: { } x, Y: { } y } ? FormattableString.Invariant($"lies at {x}, {y}") : "has none";
            throw new InputException(
                $"GeoJSON needs every site's longitude and latitude in degrees, but {Names.Quote(site.Name)} {fault}; give them with --sites");
        }
    }

    public static void Write(Network network, SolveResult result, Stream stream)
    {
        var stated = result.Links.ToDictionary(link => link.Id);
        using (var json = new Utf8JsonWriter(stream, Style))
        {
            json.WriteStartObject();
            json.WriteString("type", "FeatureCollection");
            json.WriteStartArray("features");
            foreach (var site in network.Nodes)
                WriteFeature(json, "Point", () => WritePosition(json, (site.X!.Value, site.Y!.Value)), () => json.WriteString("name", site.Name));
            foreach (var link in network.Links.Where(link => link.ExistingCapacity > 0 || stated.ContainsKey(link.Id)))
                WriteLink(json, network, link, stated.GetValueOrDefault(link.Id));
            json.WriteEndArray();
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    private static void WriteLink(Utf8JsonWriter json, Network network, Link link, LinkResult? stated)
    {
        var (from, to) = (network.Nodes[link.From], network.Nodes[link.To]);
        var parts = Parts((from.X!.Value, from.Y!.Value), (to.X!.Value, to.Y!.Value));
        WriteFeature(json, parts.Length == 1 ? "LineString" : "MultiLineString", WriteParts, () =>
        {
            json.WriteString("id", link.Id);
            json.WriteString("from", from.Name);
            json.WriteString("to", to.Name);
            json.Number("capacity", stated?.Capacity ?? link.ExistingCapacity);
            json.Number("load", stated?.Load ?? 0);
            json.NumberIfAny("worstLoad", network.Scenarios.Length > 1 ? stated?.WorstLoad ?? 0 : null);
            json.Number("existingCapacity", link.ExistingCapacity);
            json.Number("cost", Purchase.Of(link, stated?.Modules ?? []).Cost);
            json.NumberIfAny("length", link.Length);
        });

        void WriteParts()
        {
            if (parts.Length > 1)
                json.WriteStartArray();
            foreach (var (start, end) in parts)
            {
                json.WriteStartArray();
                WritePosition(json, start);
                WritePosition(json, end);
                json.WriteEndArray();
            }

            if (parts.Length > 1)
                json.WriteEndArray();
        }
    }

    /// <summary>A line whose short way crosses the antimeridian is cut there, or a map would draw it around the world.</summary>
    private static ((double X, double Y) Start, (double X, double Y) End)[] Parts((double X, double Y) from, (double X, double Y) to)
    {
        if (Math.Abs(to.X - from.X) <= 180)
            return [(from, to)];
        var (edge, width) = (180.0 * Math.Sign(from.X), 360 - Math.Abs(to.X - from.X));
        var latitude = width == 0 ? from.Y : from.Y + (to.Y - from.Y) * Math.Abs(edge - from.X) / width;
        return [(from, (edge, latitude)), ((-edge, latitude), to)];
    }

    private static void WriteFeature(Utf8JsonWriter json, string geometry, Action writeCoordinates, Action writeProperties)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WriteStartObject("geometry");
        json.WriteString("type", geometry);
        json.WritePropertyName("coordinates");
        writeCoordinates();
        json.WriteEndObject();
        json.WriteStartObject("properties");
        writeProperties();
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WritePosition(Utf8JsonWriter json, (double X, double Y) position)
    {
        json.WriteStartArray();
        json.WriteNumberValue(position.X);
        json.WriteNumberValue(position.Y);
        json.WriteEndArray();
    }
}
