using NetDesign.Formats;
using NetDesign.Formats.Classic;
using NetDesign.Formats.Csv;
using NetDesign.Formats.Planner;
using NetDesign.Formats.Sndlib;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;
using NetDesign.Formats.Workbooks;

namespace NetDesign;

/// <summary>
/// Reads instance files: .dow, std, SNDlib (native and XML), CSV and .xlsx. The content decides, not the name.
/// </summary>
public static class NetworkReader
{
    /// <summary>Reads a network.</summary>
    /// <param name="path">The instance file, which may be compressed with gzip.</param>
    /// <param name="options">What the file leaves open.</param>
    /// <exception cref="InputException">The file cannot be read, is invalid, or is over a size limit.</exception>
    public static Network Read(string path, ReadOptions? options = null) => Load(path, options ?? new ReadOptions()).Network;

    internal static Instance Load(string path, ReadOptions options)
    {
        var bytes = InputBytes.Load(path);
        return Build(new Place(path), options, noting => Workbook.Recognises(bytes.Span)
            ? ReadWorkbook(path, bytes, noting)
            : ReadText(InputText.Decode(path, bytes.Span, noting.OnNotice), noting));
    }

    internal static Instance Parse(InputText file, ReadOptions options) =>
        Build(file.Whole, options, noting => ReadText(file, noting));

    private static Instance Build(Place whole, ReadOptions options, Func<ReadOptions, (NetworkParts Parts, string? Model)> read)
    {
        if (options.MaxModules < 0)
            throw new InputException("the most modules on a link cannot be negative");
        if (options.DecimalMark is not (null or '.' or ','))
            throw new InputException("the decimal mark must be a point or a comma");
        var notices = new List<string>();
        var (parts, model) = read(options with { OnNotice = notices.Add + options.OnNotice });
        var network = whole.Blame(() => parts.Build(options));
        var settings = new InstanceSettings(model, options.MaxModules) { Tables = TableSettings.Of(options) };
        return new Instance(network, settings.With(network, options))
        {
            Notices = notices,
            NumberedLinks = parts.NumberedLinks,
            Numbered = parts.AliasedIds == default ? null : new(() => whole.Blame(() => parts.Numbered().Build(options))),
        };
    }

    private static (NetworkParts, string?) ReadWorkbook(string path, ReadOnlyMemory<byte> bytes, ReadOptions options)
    {
        using var workbook = new Workbook(path, bytes);
        RefuseModel(workbook.Whole, options);
        var tables = new InputTables(new TableContext(options), workbook);
        return (new TableNetworkReader(tables).Read(tables.Links()), null);
    }

    private static (NetworkParts, string?) ReadText(InputText text, ReadOptions options) => ForeignFormats.Named(text, () =>
    {
        var (file, tables) = (Accents.Compose(text), new TableNetworkReader(new InputTables(new TableContext(options), null)));
        if (file.StartsWith("{"))
            throw file.Whole.Error("this is JSON, perhaps a result, where an instance is expected");
        if (SndlibReader.Recognises(file))
        {
            var (parts, model) = SndlibReader.ReadNetwork(file, options);
            return (tables.Complete(parts, file.Whole, model), model.Name);
        }

        RefuseModel(file.Whole, options);
        var (sheet, hasDemands) = (new CsvSheet(file), options.DemandsPath is not null || options.MoreDemandsPaths.Count > 0);

        // A table's rows can be numbers separated by tabs, and a title above a .dow file can look like a header.
        var classic = ClassicReader.Recognises(file, out var hasItsHeader);
        if (classic && (hasItsHeader ? !hasDemands || !tables.Recognises(sheet) : !hasDemands && !tables.Recognises(sheet)))
        {
            return hasDemands
                ? throw file.Whole.Error(
                    "a demands file applies only to a CSV table of links, a workbook or an SNDlib network; this instance has demands of its own")
                : (tables.Complete(ClassicReader.Read(file).WithNumberedLinks(), file.Whole), null);
        }

        if (hasDemands || tables.Recognises(sheet))
            return (tables.Read(sheet), (string?)null);
        throw new LineReader(file).FirstPlace().Error(
            "this is no known format: expected 'nodes links commodities' (.dow or std), an SNDlib network, or a table of links");
    });

    private static void RefuseModel(Place whole, ReadOptions options)
    {
        if (options.Model is not null)
            throw whole.Error("a model applies only to SNDlib networks, and this is not one");
    }
}
