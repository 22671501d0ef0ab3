using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using NetDesign.Verification;

namespace NetDesign.Formats.Csv;

/// <summary>Writes a verified result as tables for a spreadsheet.</summary>
internal static class CsvResultWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>One row for each link that has modules or load.</summary>
    public static void WriteLinks(Network network, SolveResult result, Stream stream)
    {
        var links = network.Links.ToDictionary(link => link.Id);
        string[] header = ["id", "from", "to", "modules", "existing_capacity", "capacity", "load", "capacity_cost"];
        Write(stream, header, result.Links.Select(link => new object[]
        {
            link.Id, link.From, link.To,
            string.Join(" + ", link.Modules.Select(module => FormattableString.Invariant($"{module.Count} x {module.Capacity}"))),
            links[link.Id].ExistingCapacity, link.Capacity, link.Load, Purchase.Of(links[link.Id], link.Modules).Cost,
        }));
    }

    /// <summary>One row for each path.</summary>
    public static void WriteRoutes(Network network, SolveResult result, Stream stream) =>
        Write(stream, ["commodity", "from", "to", "amount", "sites", "links"], StartDesign.RoutesOf(network, result).Select(route =>
        {
            var commodity = network.Commodities[route.Commodity];
            var nodes = new List<int> { commodity.Origin };
            var links = Array.ConvertAll(route.Links, link => network.Links[link]);
            foreach (var link in links)
                nodes.Add(link.From == nodes[^1] ? link.To : link.From);
            var sites = nodes.ConvertAll(node => network.Nodes[node].Name);
            var ids = links.Select(link => link.Id);
            return new object[] { commodity.Id, sites[0], sites[^1], route.Amount, string.Join(" > ", sites), string.Join(" > ", ids) };
        }));

    private static void Write(Stream stream, string[] header, IEnumerable<object[]> rows)
    {
        var table = rows.Select(row => Array.ConvertAll(row, Cell)).Prepend(header).ToList();

        // Spreadsheets need a byte-order mark to show accents. Scripts are better off without one, so it is written only then.
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: !table.All(row => row.All(cell => Ascii.IsValid(cell))));
        using var csv = new CsvWriter(new StreamWriter(stream, encoding, leaveOpen: true), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",
            ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(NeedQuotes),
        });
        foreach (var row in table)
        {
            foreach (var cell in row)
                csv.WriteField(cell);
            csv.NextRecord();
        }
    }

    /// <summary>An apostrophe keeps a spreadsheet from running a name as a formula.</summary>
    private static string Cell(object value) => value switch
    {
        string text when text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] => "'" + text,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
