using System.IO.Compression;
using System.Xml;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Workbooks;

/// <summary>
/// The zip archive of a workbook. It holds the parts to the size limits before the library parses any of them.
/// </summary>
internal sealed class WorkbookPackage : IDisposable
{
    private const int MostParts = 10_000;

    /// <summary>XmlReader holds a whole tag or text, and its time for a tag grows with the square of the attributes.</summary>
    private const int LongestTag = 1 << 18;

    private const int DeepestNesting = 64;

    private readonly ZipArchive archive;
    private readonly Place place;
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);

    public WorkbookPackage(Stream stream, Place place)
    {
        (archive, this.place) = (new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true), place);
        if (archive.Entries.Count > MostParts)
            throw place.Error(FormattableString.Invariant($"the workbook has more than the limit of {MostParts:N0} parts"));
        foreach (var part in archive.Entries)
            parts.TryAdd(part.FullName.Replace('\\', '/').TrimStart('/'), part);
        if (!parts.Keys.Any(name => name.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)) && !parts.ContainsKey("_rels/.rels"))
            throw Foreign();

        // The stated sizes refuse an honest file at once. The bytes are counted as well, because those sizes can be false.
        if (archive.Entries.Sum(part => (double)part.Length) > Limits.FileBytes)
            throw TooLarge();
        var (buffer, total) = (new byte[1 << 16], 0L);
        foreach (var part in archive.Entries)
            total += Measure(part, buffer, Limits.FileBytes - total);
        Index = Relations("").FirstOrDefault(relation => relation.Type == "officeDocument").Part ?? "xl/workbook.xml";
        var isXml = parts.ContainsKey(Index) && !Index.EndsWith(".bin", StringComparison.OrdinalIgnoreCase);
        if (!isXml || Elements(Index).Select(xml => xml.LocalName).First() != "workbook")
            throw Foreign();
    }

    /// <summary>The part that lists the sheets.</summary>
    public string Index { get; }

    /// <summary>Stops at each element of a part. DTDs are refused, so no entity is expanded or fetched.</summary>
    public IEnumerable<XmlReader> Elements(string partName)
    {
        var part = parts.GetValueOrDefault(partName) ?? throw new InvalidDataException($"it has no part {Names.Quote(partName)}");
        using var stream = part.Open();
        using var xml =
            XmlReader.Create(stream, new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null });
        while (xml.Read())
        {
            if (xml.Depth > DeepestNesting)
                throw new InvalidDataException($"elements are nested more than {DeepestNesting} deep");
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml;
        }
    }

    /// <summary>The name of each sheet, and the part that holds it.</summary>
    public List<(string Name, string Part)> Sheets()
    {
        var targets = Relations(Index).DistinctBy(relation => relation.Id)
            .ToDictionary(relation => relation.Id, relation => relation.Part);
        var sheets = new List<(string, string)>();
        foreach (var xml in Elements(Index).Where(xml => xml.LocalName == "sheet").Take(MostParts))
        {
            var name = xml.GetAttribute("name") ?? "";
            while (xml.MoveToNextAttribute())
            {
                if (xml.LocalName == "id" && targets.TryGetValue(xml.Value, out var part))
                    sheets.Add((name, part));
            }
        }

        return sheets;
    }

    /// <summary>The workbook's part of a type, such as "styles"; null if it has none.</summary>
    public string? PartOfType(string type) =>
        Relations(Index).FirstOrDefault(relation => relation.Type == type && parts.ContainsKey(relation.Part)).Part;

    /// <summary>The rows that a sheet's tables mark as their totals, whatever their labels say.</summary>
    public List<CellArea> Totals(string sheetPart) =>
    [
        .. Relations(sheetPart).Where(relation => relation.Type == "table").Select(relation => relation.Part).Distinct()
            .SelectMany(part => Elements(part).Take(1))
            .Where(table => table.Integer("totalsRowCount") > 0)
            .Select(table => SheetXml.Area(table.GetAttribute("ref")!))
            .Select(area => area with { FirstLine = area.LastLine }),
    ];

    public void Dispose() => archive.Dispose();

    /// <summary>
    /// The parts that a part refers to; those of the package as a whole for the empty name. A type is the last word of its
    /// address, which the strict and the usual form of the format share.
    /// </summary>
    private IEnumerable<(string Id, string Type, string Part)> Relations(string partName)
    {
        var folder = partName[..(partName.LastIndexOf('/') + 1)];
        var list = $"{folder}_rels/{partName[folder.Length..]}.rels";
        foreach (var xml in parts.ContainsKey(list) ? Elements(list) : [])
        {
            if (xml.GetAttribute("Id") is { } id && xml.GetAttribute("Target") is { } target)
                yield return (id, (xml.GetAttribute("Type") ?? "").Split('/')[^1], Resolve(folder, target.Replace('\\', '/')));
        }
    }

    private static string Resolve(string folder, string target)
    {
        var steps = new Stack<string>();
        foreach (var step in (target.StartsWith('/') ? target : folder + target).Split('/'))
        {
            if (step == "..")
                steps.TryPop(out _);
            else if (step is not ("" or "."))
                steps.Push(step);
        }

        return string.Join('/', steps.Reverse());
    }

    private InputException Foreign() => place.Error(ForeignFormats.OfArchive(parts.Keys));

    private long Measure(ZipArchiveEntry part, byte[] buffer, long most)
    {
        using var stream = part.Open();
        var isXml = Path.GetExtension(part.Name).ToUpperInvariant() is ".XML" or ".RELS";
        var (size, sinceTag) = (0L, 0L);
        while (stream.Read(buffer) is > 0 and var count)
        {
            size += count;
            if (size > most)
                throw TooLarge();
            sinceTag = buffer.AsSpan(0, count).LastIndexOf((byte)'<') is >= 0 and var tag ? count - tag : sinceTag + count;
            if (isXml && sinceTag > LongestTag)
                throw place.Error(FormattableString.Invariant(
                    $"a tag or a text in the workbook is longer than the limit of {LongestTag:N0} bytes"));
        }

        return size;
    }

    private InputException TooLarge() => place.Error($"the workbook expands past the limit of {Limits.FileBytes >> 20} MB");
}
