using System.Runtime.InteropServices;
using System.Text;
using System.Xml;
using ExcelDataReader;
using NetDesign.Formats.Sheets;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Workbooks;

/// <summary>An .xlsx file. Only the sheets that are asked for are read.</summary>
internal sealed class Workbook : IDisposable
{
    private readonly ArraySegment<byte> bytes;
    private readonly WorkbookPackage package;
    private readonly List<(string Name, string Part)> sheets;
    private IExcelDataReader? reader;
    private WorkbookLooks? looks;

    // ExcelDataReader asks for Windows-1252 even where it does not need it.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public Workbook(string path, ReadOnlyMemory<byte> content)
    {
        Whole = new Place(path);
        bytes = MemoryMarshal.TryGetArray(content, out var array) ? array : content.ToArray();
        package = Guarded(() => new WorkbookPackage(Open(), Whole));
        sheets = Guarded(package.Sheets);
    }

    public Place Whole { get; }

    public IEnumerable<string> SheetNames => sheets.Select(sheet => sheet.Name);

    public static bool Recognises(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 0x03, 0x04, ..];

    public Sheet Read(string name) => Guarded(() =>
    {
        var place = new Place($"{Whole.Path}, sheet {Names.Quote(name)}", InWorkbook: true);
        var part = sheets.Find(sheet => sheet.Name == name).Part;
        var survey = new SheetSurvey(package.Elements(part), looks ??= new WorkbookLooks(package), place);
        reader ??= ExcelReaderFactory.CreateOpenXmlReader(Open());
        reader.Reset();
        while (reader.Name != name)
        {
            if (!reader.NextResult())
                throw place.Error("this is not a sheet of cells");
        }

        return new WorkbookSheet(reader, survey, package.Totals(part), place);
    });

    public void Dispose()
    {
        reader?.Dispose();
        package.Dispose();
    }

    private MemoryStream Open() => new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);

    /// <summary>The library has no one exception for a damaged file: it fails wherever the damage happens to show.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (InputException or OutOfMemoryException))
        {
            var cause = failure is InvalidDataException or XmlException
                ? $": {Names.Visible(failure.Message).TrimEnd('.')}"
                : "";
            throw Whole.Error($"the workbook is truncated or damaged{cause}", failure);
        }
    }
}
