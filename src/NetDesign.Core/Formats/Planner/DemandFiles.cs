using NetDesign.Formats.Sheets;
using NetDesign.Formats.Sndlib;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>Reads the demands that lie outside a network's own file: rows, supplies, a matrix, or an SNDlib file.</summary>
/// <param name="tables">Where to find them.</param>
/// <param name="sites">Those that the demands may name.</param>
/// <param name="model">That of an SNDlib network, whose rules hold for these demands too.</param>
internal sealed class DemandFiles(InputTables tables, SiteIndex sites, SndlibModel? model = null)
{
    private readonly TableContext context = tables.Context;
    private readonly RouteSettings defaults = RouteSettings.Of(tables.Context.Options);

    /// <summary>Whether the ids of the table last read come from a heading other than "id".</summary>
    public bool HasAliasedIds { get; private set; }

    /// <summary>The table that the options name first, or the workbook's own; null if there is neither.</summary>
    public List<Commodity>? First() => context.Options.DemandsPath is { } path ? Read(path)
        : tables.Find("demands", null) is { } sheet ? Checked(Read(sheet), sheet.Whole)
        : null;

    /// <summary>The further tables, each named for its file, or for its whole path where two files share a name.</summary>
    public List<DemandTable> Further()
    {
        var paths = context.Options.MoreDemandsPaths;
        var all = paths.Prepend(context.Options.DemandsPath).OfType<string>().ToList();
        if (all.GroupBy(path => path).FirstOrDefault(same => same.Count() > 1) is { } repeated)
            throw new InputException($"--demands names {repeated.Key} twice");
        return [.. paths.Select(path => new DemandTable(
            all.Count(other => Path.GetFileName(other) == Path.GetFileName(path)) > 1
                ? path
                : Path.GetFileName(path), Read(path)))];
    }

    private List<Commodity> Read(string path)
    {
        var sheet = tables.Open("demands", path, out var text);
        if (text is null)
            return Checked(Read(sheet), sheet.Whole);
        return Checked(
            ForeignFormats.Named(text, () => SndlibReader.Recognises(text)
                ? SndlibReader.ReadDemands(text, name => sites.Find(new Cell(name.Text), name.Place), model).ConvertAll(defaults.Fill)
                : Read(sheet)),
            sheet.Whole);
    }

    private List<Commodity> Read(Sheet sheet)
    {
        var rows = Header.Find(sheet, TableKinds.Demands, context);
        if (rows is null || !TableKinds.Demands.Required.All(rows.Names))
        {
            if (Header.Find(sheet, TableKinds.Supplies, context) is { } supplies
                && (supplies.Names("supply") || supplies.Names("site"))
                && rows?.Names("from") != true)
            {
                return DemandRows.ReadSupplies(new Table(supplies, context), sites).ConvertAll(WithRules);
            }

            // Under a heading for each end and a third, the rows are demands even if no column is known as the amount.
            var listsPairs = rows is { Headings.Length: > 2 } && rows.Names("from") && rows.Names("to")
                && !rows.Row.Filled.Any(sites.Contains);
            if (!listsPairs && DemandMatrix.Find(sheet, sites) is { } matrix)
                return matrix.Read(context).ConvertAll(WithRules);
        }

        var table = new Table(rows ?? Header.Require(sheet, TableKinds.Demands, context), context);
        var demands = DemandRows.ReadDemands(table, sites, context, WithRules, out var hasAliasedIds);
        HasAliasedIds = hasAliasedIds;
        return demands;
    }

    private Commodity WithRules(Commodity demand) => defaults.Fill(model?.Govern(demand) ?? demand);

    private List<Commodity> Checked(List<Commodity> demands, Place whole)
    {
        if (!demands.Exists(demand => demand.NeedsRouting))
            context.Notice($"Warning: {whole} has no demands{(demands.Count > 0 ? " above zero between two sites" : "")}, so nothing needs carrying.");
        return demands;
    }
}
