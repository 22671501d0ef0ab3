using NetDesign.Formats.Text;
using static System.FormattableString;

namespace NetDesign.Formats.Tables;

/// <summary>A column and the heading under which it was found.</summary>
internal sealed record FoundColumn(Column Column, Heading Heading, Fit Fit)
{
    /// <summary>Whether the user named the heading with --column.</summary>
    public bool IsChosen { get; init; }
}

/// <summary>A column that holds the cost of one module size.</summary>
/// <param name="Name">What to ask a row for.</param>
/// <param name="Capacity">The size.</param>
/// <param name="Unit">The size's unit, if the heading has one.</param>
internal sealed record SizeColumn(string Name, double Capacity, Unit? Unit);

/// <summary>Decides which heading holds which column. Competing, misspelt and missing headings are refused.</summary>
internal sealed class ColumnMap
{
    private readonly Header header;
    private readonly TableKind kind;
    private readonly List<Heading> left;
    private readonly List<FoundColumn> found = [];

    public ColumnMap(Header header, TableContext context)
    {
        (this.header, kind) = (header, header.Kind);
        left = [.. header.Headings.Where(heading => !context.IsIgnored(heading))];
        var sizes = new List<(Heading Heading, double Capacity, string Unit)>();
        foreach (var choice in context.ChoicesFor(kind))
        {
            if (left.Find(heading => heading.IsCalled(choice.Heading)) is not { } chosen || Has(choice.Column?.Name))
                continue;
            context.MarkUsed(choice);
            left.Remove(chosen);
            if (choice.Column is { } column)
                found.Add(new FoundColumn(column, chosen, Fit.Exact) { IsChosen = true });
            else
                sizes.Add((chosen, choice.Size!.Value, ""));
        }

        // "Cost (10G)" would otherwise pass for the column "cost" with a remark.
        if (kind.AllowsSizes && (sizes.Count > 0 || !(header.Names("capacity") && left.Exists(IsOnlyPrice))))
        {
            foreach (var heading in left.ToList())
            {
                if (heading.ModuleSize is var (capacity, unit) && left.Remove(heading))
                    sizes.Add((heading, capacity, unit));
            }
        }

        foreach (var column in kind.Columns.Where(column => !Has(column.Name)))
            TakeBest(column);
        Sizes = TakeSizes(sizes);
        RefuseMisspellings();
        RefuseMissing();

        bool IsOnlyPrice(Heading heading) => heading.ModuleSize is null
            ? kind.Columns.Any(column => column.Name == "module_cost" && kind.FitOf(heading, column) is not null)
            : heading.Keys[2] == "modulecost";
    }

    public IEnumerable<FoundColumn> Found => found.Where(column => !column.Column.IsIdle);

    public IReadOnlyList<SizeColumn> Sizes { get; }

    /// <summary>The headings that hold no column.</summary>
    public IReadOnlyList<Heading> Unread => left;

    public FoundColumn? Find(string? name) => found.Find(column => column.Column.Name == name);

    /// <summary>Says how the headings were understood, where that is not plain, and which were not.</summary>
    public void Announce(TableContext context)
    {
        var understood = Found.Where(column => !column.Heading.Keys.Contains(Heading.Key(column.Column.Name)))
            .OrderBy(column => column.Heading.Position).Select(column => $"{column.Heading.Quoted} as {column.Column.Name}")
            .ToList();
        if (understood.Count > 0)
            context.Notice($"{header.Sheet.Whole}: reading {string.Join(", ", understood)}.");
        if (left.Count > 0)
            context.Notice($"{header.Sheet.Whole}: ignoring the columns {Names.List(left.Select(heading => heading.Text))}.");
        foreach (var column in Found)
        {
            if (left.Find(heading => kind.FitOf(heading, column.Column) == Fit.Usual) is { } rival)
            {
                context.Notice(
                    $"{header.Sheet.Whole}: {column.Column.Name} comes from {column.Heading.Quoted}, not from {rival.Quoted}; "
                    + $"--column {column.Column.Name}=HEADING chooses another.");
            }
        }
    }

    private bool Has(string? name) => Find(name) is not null;

    private void TakeBest(Column column)
    {
        if (left.Min(heading => kind.FitOf(heading, column)) is not { } fit)
            return;
        var best = left.FindAll(heading => kind.FitOf(heading, column) == fit);
        if (best.Count > 1 && !column.IsIdle)
        {
            if (fit == Fit.Vague && !column.IsRequired)
                return;
            throw header.At(best[1]).Error(
                $"there is already a column '{column.Name}': {Names.List(best.Select(heading => heading.Text))} all fit. "
                + $"Choose one with --column {column.Name}=HEADING");
        }

        left.RemoveAll(best.Contains);
        found.Add(new FoundColumn(column, best[0], fit));
    }

    /// <summary>Sizes such as 400G and 1.6T are brought to the smallest of their units.</summary>
    private List<SizeColumn> TakeSizes(List<(Heading Heading, double Capacity, string Unit)> sizes)
    {
        if (sizes.Count == 0)
            return [];
        if (found.Find(column => column.Column.Name is "capacity" or "module_cost") is { } clash)
        {
            throw header.At(clash.Heading).Error(
                $"{sizes[0].Heading.Quoted} gives a module's size and cost already, so what is this column? Say so with an option "
                + "such as --column existing_capacity=HEADING or --column setup_cost=HEADING, or leave it out with --ignore-column");
        }

        if (sizes.Count > Limits.ModuleTypes)
            throw header.Sheet.At(header.Row).Error($"there are more than the limit of {Limits.ModuleTypes} module sizes");
        var units = sizes.ConvertAll(size => Units.Only($"({size.Unit})", Measure.Flow));
        var least = units.OfType<Unit>().MinBy(Units.BitsASecond);
        var columns = new List<SizeColumn>();
        foreach (var ((heading, size, _), unit) in sizes.Zip(units))
        {
            var factor = unit is null ? null : Units.BitsASecond(unit) / Units.BitsASecond(least!);
            var capacity = factor > 1 ? Math.Round(size * factor.Value, 6) : size;
            var name = Invariant($"cost of a module of {capacity}");
            if (Has(name))
                throw header.At(heading).Error($"there is already a column for the {name}; leave one out with --ignore-column");
            found.Add(new FoundColumn(new Column(name, Measure.Money), heading, Fit.Usual));
            columns.Add(new SizeColumn(name, capacity, factor is null ? unit : least));
        }

        return columns;
    }

    private void RefuseMisspellings()
    {
        var absent = kind.Columns.Where(column => !column.IsIdle && !Has(column.Name)).ToList();
        foreach (var heading in left.Where(heading => kind.KeyOf(heading) is null))
        {
            if (absent.Find(column => Resembles(heading.Keys[2], column)) is { } meant)
            {
                throw header.At(heading).Error(
                    $"did you mean '{meant.Name}'? If so, add --column {meant.Name}=HEADING; if not, --ignore-column HEADING");
            }
        }
    }

    private void RefuseMissing()
    {
        var required = kind.Required.Where(name => Sizes.Count == 0 || name is not ("capacity" or "module_cost"));
        if (required.FirstOrDefault(name => !Has(name)) is not { } missing)
            return;
        var otherWays = kind.AllowsSizes && missing is ("capacity" or "module_cost")
            ? ". Modules may also come from a cost column for each size, such as 'Cost 10G', or from --modules"
            : "";
        throw header.Sheet.At(header.Row).Error(
            $"there is no column '{missing}'; a table of {kind.Name} needs {string.Join(", ", kind.Required)}. "
            + $"The headings are {Names.List(header.Headings.Select(heading => heading.Text), most: 30)}; "
            + $"if one of them holds it, add --column {missing}=HEADING{otherWays}");
    }

    /// <summary>A typing slip, a shortened name such as "max_mod", or a longer one such as "unit_cost_new".</summary>
    private static bool Resembles(string key, Column column)
    {
        var name = Heading.Key(column.Name);

        if (column.HasLookalikes)
            return Names.Distance(key, name) <= 1;

        // Too many honest words are one edit away from "id" or "x". A required column is refused either way.
        if (name.Length <= 2 && !column.IsRequired)
            return key == "di" && name == "id";
        return Names.Distance(key, name) <= (name.Length <= 6 ? 1 : 2)
            || (Math.Min(key.Length, name.Length) >= 5
                && (key.StartsWith(name, StringComparison.Ordinal) || name.StartsWith(key, StringComparison.Ordinal)))
            || column.Keys.Any(other => other.Length >= 10 && Names.Distance(key, other) <= 1);
    }
}
