using System.Globalization;
using System.Text.Json;
using CsvHelper;
using CsvHelper.Configuration;
using CsvHelper.Configuration.Attributes;
using NetDesign.Formats;
using NetDesign.Formats.Text;

namespace NetDesign.Cli.Bench;

/// <summary>The CSV file of a benchmark. It is replaced after every run, so an interruption loses one run at most.</summary>
internal sealed class BenchFile
{
    /// <summary>The columns up to <see cref="BenchRow.Problem"/>. An older file lacks those after it.</summary>
    private const int RequiredColumns = 18;

    private readonly string path;
    private readonly List<BenchRow> rows;

    public BenchFile(string path)
    {
        this.path = path;
        rows = new FileInfo(path) is { Exists: true, Length: > 0 } ? Read(path) : [];
    }

    public IReadOnlyList<BenchRow> Rows => rows;

    public string NameOf(string instance) =>
        Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(path))!, Path.GetFullPath(instance))
            .Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>A run that failed counts as missing: its cause may have been mended since.</summary>
    public bool Has(BenchRow run) => rows.Exists(row => row.Key == run.Key && row.Status != Measurement.Failed);

    public void Add(BenchRow run)
    {
        rows.RemoveAll(row => row.Key == run.Key);
        rows.Add(run);
        AtomicFile.Write(path, stream =>
        {
            using var csv = new CsvWriter(
                new StreamWriter(stream, leaveOpen: true), new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" });
            csv.Context.RegisterClassMap(Columns());
            csv.WriteRecords(rows.Select(row => WithText(row, text => NeedsGuard(text) ? $"'{text}" : text)));
        });
    }

    private static List<BenchRow> Read(string path)
    {
        using var csv = new CsvReader(new StringReader(InputText.Load(path).Content), CultureInfo.InvariantCulture);
        var columns = Columns();
        csv.Context.RegisterClassMap(columns);
        try
        {
            // Writing the file again would lose any other column.
            string[] names = [.. columns.MemberMaps.Select(column => column.Data.Names[0])];
            if (!csv.Read() || !csv.ReadHeader()
                || !csv.HeaderRecord!.SequenceEqual(names.Take(Math.Max(RequiredColumns, csv.HeaderRecord!.Length))))
                throw new Place(path, 1).Error("these are not the columns that bench writes; name a new file");
            return [.. csv.GetRecords<BenchRow>().Select(row => WithText(row, text => text.StartsWith('\'') ? text[1..] : text))];
        }
        catch (CsvHelperException failure)
        {
            throw new Place(path, csv.Parser.RawRow).Error("this row is damaged; delete it to run it again", failure);
        }
    }

    private static DefaultClassMap<BenchRow> Columns()
    {
        var map = new DefaultClassMap<BenchRow>();
        foreach (var property in typeof(BenchRow).GetProperties().Where(property => !property.IsDefined(typeof(IgnoreAttribute), false)))
            map.Map(typeof(BenchRow), property).Name(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));
        foreach (var column in map.MemberMaps.Skip(RequiredColumns))
            column.Optional();
        return map;
    }

    /// <summary>An apostrophe keeps a spreadsheet from running a name as a formula.</summary>
    private static bool NeedsGuard(string text) => text.TrimStart() is ['=' or '+' or '-' or '@' or '\'', ..];

    private static BenchRow WithText(BenchRow row, Func<string, string> change) =>
        row with { Instance = change(row.Instance), Model = change(row.Model), Group = change(row.Group), Problem = change(row.Problem) };
}
