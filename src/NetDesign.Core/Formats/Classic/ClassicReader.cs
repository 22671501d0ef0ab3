using NetDesign.Formats.Text;

namespace NetDesign.Formats.Classic;

/// <summary>What the literature's two numbered formats, .dow and std, share: a title, a header and rows of numbers.</summary>
internal sealed class ClassicReader
{
    private const int MostTitleLines = 10;
    private static readonly string[] TableWords = ["from", "to", "capacity"];
    private readonly LineReader lines;

    private ClassicReader(LineReader lines, Field[] header)
    {
        this.lines = lines;
        RequireFields(header, "the header", ["nodes", "links", "commodities"]);
        long nodes = header[0].Count("number of nodes"), links = header[1].Count("number of links");
        var commodities = header[2].Count("number of commodities");
        if (NetworkValidator.SizeProblem(nodes, links, commodities) is { } problem)
            throw lines.Place.Error(problem);
        (NodeCount, LinkCount, CommodityCount) = ((int)nodes, (int)links, (int)commodities);
    }

    public int NodeCount { get; }

    public int LinkCount { get; }

    public int CommodityCount { get; }

    public Place Place => lines.Place;

    public Site[] Nodes => [.. Enumerable.Range(0, NodeCount).Select(node => new Site(Names.OfPosition(node)))];

    public static bool Recognises(InputText file) => HasDowTitle(file) || FindHeader(new LineReader(file)) is not null;

    public static NetworkParts Read(InputText file)
    {
        var lines = new LineReader(file);
        var header = FindHeader(lines) ?? throw lines.Place.Error("expected the header 'nodes links commodities' after the title");
        var reader = new ClassicReader(lines, header);

        // Without a title, only the first link's row tells the formats apart.
        var ahead = new LineReader(file);
        FindHeader(ahead);
        return !HasDowTitle(file) && ahead.Next()?.Length == StdReader.LinkFields.Length ? StdReader.Read(reader) : DowReader.Read(reader);
    }

    /// <summary>The next row, which the header promised.</summary>
    public Field[] Row(string what, int index, long count, string[] fields) =>
        RowOrEnd(what, index, count, fields) ?? throw Place.Error($"the file ends before {what} {index + 1} of {count}");

    public Field[]? RowOrEnd(string what, int index, long count, string[] fields)
    {
        var row = lines.Next();
        if (row is not null && row.Length != fields.Length)
            RequireFields(row, count > 0 ? $"{what} {index + 1} of {count}" : what, fields);
        return row;
    }

    public void RequireEnd()
    {
        if (lines.Next() is not null)
            throw Place.Error($"surplus row: the header promises {LinkCount} links and {CommodityCount} commodities, and all have been read");
    }

    private static bool HasDowTitle(InputText file) =>
        new LineReader(file).NextLine()?.StartsWith("MULTIGEN", StringComparison.OrdinalIgnoreCase) == true;

    private static Field[]? FindHeader(LineReader lines)
    {
        for (var skipped = 0; skipped <= MostTitleLines && lines.Next() is { } row; skipped++)
        {
            if (row.Length > 1 && row[0].IsNumber && row[1].IsNumber)
                return row;

            // The header of a table, whose rows may be numbers separated by tabs.
            if (TableWords.All(name => row.Any(word => word.Text.Equals(name, StringComparison.OrdinalIgnoreCase))))
                break;
        }

        return null;
    }

    private void RequireFields(Field[] row, string what, string[] fields)
    {
        if (row.Length != fields.Length)
            throw Place.Error($"{what} needs {fields.Length} fields ({string.Join(' ', fields)}), but this row has {row.Length}");
    }
}
