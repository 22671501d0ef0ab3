using NetDesign.Formats.Sheets;
using NetDesign.Formats.Sndlib;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>Reads a network from a planner's tables, and adds such tables to a network of another format.</summary>
internal sealed class TableNetworkReader(InputTables tables)
{
    private readonly TableContext context = tables.Context;
    private readonly ReadOptions options = tables.Context.Options;

    public bool Recognises(Sheet sheet) => Header.Find(sheet, TableKinds.Links(withCatalogue: true), context) is not null;

    public NetworkParts Read(Sheet sheet)
    {
        var positions = ReadSites();
        var catalogue = tables.Find("modules", options.ModulesPath) is { } modules
            ? new ModuleCatalogue(modules, positions, context)
            : null;
        var (table, sites) = (new Table(sheet, TableKinds.Links(catalogue is not null), context), new SiteIndex(context));
        var links = new LinkTable(table, sites, catalogue, context);
        catalogue?.Announce();
        var files = new DemandFiles(tables, sites);
        var demands = files.First() ?? throw sheet.Whole.Error(
            $"a table of links needs a table of demands; {(sheet.Whole.InWorkbook ? "add a sheet called 'Demands', or " : "")}name it with --demands");
        var further = files.Further();
        var measured = new LinkMeasures(sheet, table, links.Rows, context)
            .AddTo(links.Links, [.. demands, .. further.SelectMany(each => each.Commodities)]);
        var parts = new NetworkParts(sites.Sites, measured, demands)
        {
            AliasedIds = (links.HasAliasedIds, files.HasAliasedIds),
            NumberedLinks = links.NumberedLinks,
            Requirements = new Requirements { MoreDemands = further, Failures = links.RiskGroups },
        };
        if (links.AssumesDirection)
            context.Notice(Directions.Advice(table, parts));
        foreach (var warning in new SimilarSites(parts, name => positions?.Lists(name) == true).Warnings(sheet.Whole))
            context.Notice(warning);
        return Finish(parts, positions);
    }

    /// <summary>A network of another format, with the demands, coordinates and failures that the options name.</summary>
    public NetworkParts Complete(NetworkParts parts, Place whole, SndlibModel? model = null)
    {
        if (options.ModulesPath is not null || options.Direction is not null)
        {
            throw whole.Error(
                $"{(options.ModulesPath is null ? "--direction" : "--modules")} applies only to a table of links, and this is not one");
        }

        if (options.DemandsPath is null && !parts.Commodities.Any(demand => demand.NeedsRouting))
            context.Notice($"Warning: {whole} has no demands above zero, so nothing needs carrying.");
        parts = parts with { Commodities = [.. parts.Commodities.Select(RouteSettings.Of(options).Fill)] };
        if (options.DemandsPath is not null || options.MoreDemandsPaths.Count > 0)
        {
            var files = new DemandFiles(tables, new SiteIndex(context, parts.Nodes), model);
            parts = parts with
            {
                Commodities = files.First() ?? parts.Commodities,
                Requirements = parts.Requirements with { MoreDemands = files.Further() },
            };
        }

        return Finish(parts, ReadSites());
    }

    private SiteTable? ReadSites() =>
        tables.Find("sites", options.SitesPath) is { } sheet ? new SiteTable(sheet, context) : null;

    private NetworkParts Finish(NetworkParts parts, SiteTable? positions)
    {
        if (positions is not null)
            parts = parts with { Nodes = positions.Locate(parts.Nodes) };
        if (tables.Find("linkdemands", options.LinkDemandsPath) is { } terms)
            parts = LinkDemandTable.AddTo(parts, terms, context);
        var failures = new Failures(parts, context).With(tables.Find("failures", options.FailuresPath));
        parts = parts with { Requirements = parts.Requirements with { Failures = failures } };
        parts = PeriodTable.AddTo(parts, tables.Find("periods", options.PeriodsPath), context);
        tables.AccountForSheets();
        context.RequireChoicesUsed();
        return parts;
    }
}
