using System.Text.RegularExpressions;
using NetDesign.Formats.Sheets;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>Reads the periods: from their table, or else from a result, or else from the names that the demands give.</summary>
internal static partial class PeriodTable
{
    /// <summary>The name of a row's period; null for every period. A year that was saved as 2027.0 is 2027.</summary>
    public static string? NameIn(Table.Row row) =>
        row.Cell("period") is { IsEmpty: false, IsDash: false } ? PointZero().Replace(row.Required("period").Text, "$1") : null;

    public static NetworkParts AddTo(NetworkParts parts, Sheet? sheet, TableContext context)
    {
        List<string>[] named =
            [.. parts.Requirements.MoreDemands.Select(table => table.Commodities).Prepend(parts.Commodities).Select(NamesOf)];

        // A template may come with a sheet that has only its headings.
        var isBlank = context.Options.PeriodsPath is null && sheet?.Rows.Skip(1).Any() != true;
        var periods = sheet is null || isBlank ? context.Options.RecordedPeriods : Read(new Table(sheet, TableKinds.Periods, context));
        if (periods.Count == 0 && named.Any(names => names.Count > 1))
        {
            periods = [.. named.SelectMany(names => names).Distinct().OrderBy(Sortable, StringComparer.OrdinalIgnoreCase).Select(name => new Period(name))];
            context.Notice($"Planning for the periods {Names.List(periods.Select(period => period.Name))}, in this order. --periods sets another.");
        }

        if (periods.Count == 0)
            return named.All(names => names.Count == 0) ? parts : WithoutPeriods(parts);
        var known = periods.Select(period => period.Name).ToList();
        foreach (var stray in named.SelectMany(names => names).Except(known))
            throw new InputException($"the demands name the period {Names.Quote(stray)}, but the periods are {Names.List(known)}");
        if (parts.Commodities.Count > 0 && parts.Commodities.All(each => each.Period is not null) && known.Except(named[0]).ToList() is [_, ..] idle)
            context.Notice($"Warning: no demand counts in {Names.List(idle)}. A demand whose period is empty counts in all of them.");
        return parts with { Requirements = parts.Requirements with { Periods = periods } };
    }

    private static List<string> NamesOf(IEnumerable<Commodity> table) => [.. table.Select(each => each.Period).OfType<string>().Distinct()];

    private static List<Period> Read(Table table)
    {
        var (names, periods) = (new HashSet<string>(), new List<Period>());
        foreach (var row in table.Rows)
        {
            var (place, name) = (row.Required("period").Place, NameIn(row));
            if (name is null || !names.Add(name))
                throw place.Error(name is null ? "a period needs a name" : $"period {Names.Quote(name)} is defined twice");
            periods.Add(new Period(name)
            {
                Scale = row.Cell("scale").IsEmpty ? 1 : row.Quantity("scale"),
                Budget = row.Cell("budget").IsDash ? throw row.Required("budget").Place.Error("a dash could mean no money or no limit; write 0, or leave the cell empty")
                    : row.Cell("budget").IsEmpty || row.IsUnlimited("budget") ? null : row.Quantity("budget"),
            });
        }

        if (periods.Count == 0)
            throw table.Whole.Error("the table has no periods");
        return periods;
    }

    /// <summary>A table that is all of one year is simply that year's.</summary>
    private static NetworkParts WithoutPeriods(NetworkParts parts)
    {
        DemandTable[] more = [.. parts.Requirements.MoreDemands.Select(table => table with { Commodities = Timeless(table.Commodities) })];
        return parts with { Commodities = Timeless(parts.Commodities), Requirements = parts.Requirements with { MoreDemands = more } };

        static Commodity[] Timeless(IEnumerable<Commodity> table) => [.. table.Select(each => each with { Period = null })];
    }

    /// <summary>Numbers in a name count by their value, so that Y9 comes before Y10.</summary>
    private static string Sortable(string name) => Digits().Replace(name, digits => digits.Value.PadLeft(20, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"^([0-9]+)\.0$")]
    private static partial Regex PointZero();
}
