using NetDesign.Formats.Sheets;

namespace NetDesign.Formats.Tables;

/// <summary>Watches the columns whose headings name an unsolved requirement, and refuses all whose cells ask for it.</summary>
/// <param name="sheet">Where the table stands.</param>
/// <param name="header">Its header.</param>
/// <param name="unread">The headings that hold no column.</param>
/// <param name="kind">Knows what they may ask for.</param>
internal sealed class RequirementColumns(Sheet sheet, SheetRow header, IEnumerable<Heading> unread, TableKind kind)
{
    private const int MostNamed = 10;

    private readonly List<Watched> columns =
        [.. unread.Select(heading => kind.RequirementOf(heading) is { } named ? new Watched(heading, named) : null).OfType<Watched>()];

    /// <summary>Takes a row, and the names of its ends.</summary>
    public void Inspect(SheetRow row, (string From, string To) ends)
    {
        foreach (var column in columns.Where(column => !column.IsAsked))
        {
            var (cell, asks) = (row[column.Heading.Position], column.Requirement.Asks);
            if (cell.IsEmpty || cell.IsDash || column.Requirement.IsHarmless(cell.Text))
                continue;
            sheet.RequireValue(row, column.Heading.Position, header);
            var group = asks == Asks.WithSeveralValuesForOnePair ? ends : ("", "");
            column.FirstValues.TryAdd(group, cell.Text);
            column.IsAsked = asks == Asks.WithAnyValue || column.FirstValues[group] != cell.Text;
        }
    }

    /// <summary>Names all such columns at once, so that one more run is enough.</summary>
    public void RefuseAsked()
    {
        if (columns.Where(column => column.IsAsked).Take(MostNamed).ToList() is not [var first, .. var others])
            return;
        var more = others.Select(column => $", nor {column.Requirement.Feature} for {column.Heading.Quoted}");
        var options = others.Prepend(first).Select(column => $"--ignore-column {column.Heading.Argument}");
        throw (sheet.At(header) with { Column = sheet.Label(header, first.Heading.Position) }).Error(
            $"netdesign does not solve {first.Requirement.Feature}{string.Concat(more)}; to go on without, add {string.Join(' ', options)}");
    }

    private sealed record Watched(Heading Heading, UnsolvedRequirement Requirement)
    {
        public Dictionary<(string, string), string> FirstValues { get; } = [];

        public bool IsAsked { get; set; }
    }
}
