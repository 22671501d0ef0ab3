using NetDesign.Formats.Sheets;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>The modules that every link without any of its own offers, at cost + cost_per_length * length.</summary>
internal sealed class ModuleCatalogue
{
    private readonly Table table;
    private readonly SiteTable? sites;
    private readonly TableContext context;
    private readonly List<(ModuleType Module, double CostPerLength)> offers;
    private int served;
    private int measured;

    public ModuleCatalogue(Sheet sheet, SiteTable? sites, TableContext context)
    {
        (table, this.sites, this.context) = (new Table(sheet, TableKinds.Modules, context), sites, context);
        if (table.Rows.Count > Limits.ModuleTypes)
            throw table.Rows[Limits.ModuleTypes].Place.Error(
                $"there are more than the limit of {Limits.ModuleTypes} module types");
        offers = [.. table.Rows.Select(row => (
            new ModuleType(row.Quantity("capacity"), row.Quantity("cost"))
            {
                MaxCount = row.Limit("max_count"),
                MaxLength = row.IsUnlimited("max_length") ? null : row.QuantityOrNull("max_length"),
            },
            row.QuantityOrNull("cost_per_length") ?? 0))];
        offers.RemoveAll(offer => offer.Module.Capacity == 0);
        IsByLength = offers.Exists(offer => offer.CostPerLength > 0 || offer.Module.MaxLength is not null);
    }

    /// <summary>Whether a price or a reach depends on the link's length.</summary>
    public bool IsByLength { get; }

    /// <summary>The length of a link that states none: the distance between its sites.</summary>
    public double Measure(string from, string to, Place place)
    {
        measured++;
        var how = offers.Exists(offer => offer.CostPerLength > 0) ? "priced" : "limited";
        return sites?.Distance(from, to) ?? throw place.Error(
            $"the modules of {table.Whole} are {how} by length, but this link has none; fill in a column 'length', or give "
            + $"the coordinates of {Names.Quote(from)} and {Names.Quote(to)} with --sites");
    }

    /// <summary>The modules of one link. The network drops those that do not reach.</summary>
    public List<ModuleType> For(double length, Place place)
    {
        if ((long)++served * offers.Count > Limits.ModuleMixes)
            throw place.Error(
                FormattableString.Invariant($"links times module types are more than the limit of {Limits.ModuleMixes:N0}"));
        return offers.ConvertAll(offer => offer.Module with { Cost = offer.Module.Cost + offer.CostPerLength * length });
    }

    /// <summary>Says, once all links are read, what became of the catalogue.</summary>
    public void Announce()
    {
        if (offers.Count == 0)
            context.Notice($"Warning: {table.Whole} lists no modules.");
        else if (served == 0)
            context.Notice($"Warning: no link offers the modules of {table.Whole}, because each has modules of its own.");
        if (measured > 0)
            sites!.AnnounceLengths(measured);
    }
}
