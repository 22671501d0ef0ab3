using NetDesign.Formats.Text;

namespace NetDesign.Formats.Tables;

/// <summary>
/// What the tables of one instance share: the user's word on headings, the units seen so far, and the notices.
/// </summary>
internal sealed class TableContext(ReadOptions options)
{
    private readonly Dictionary<string, (Unit Unit, string Where)> firstUnits = [];
    private readonly HashSet<string> reportedUnits = [];
    private readonly HashSet<string> usedChoices = [];

    public ReadOptions Options => options;

    public void Notice(string sentence) => options.OnNotice?.Invoke(sentence);

    /// <summary>
    /// The user's choices that may apply to a kind of table. A name such as "demands.from" applies to one kind only.
    /// </summary>
    public IEnumerable<ColumnChoice> ChoicesFor(TableKind kind) =>
        (options.Columns ?? new Dictionary<string, string>())
        .Select(choice => new ColumnChoice(choice.Key, choice.Value, kind))
        .Where(choice => choice.Column is not null || choice.Size is not null)
        .OrderByDescending(choice => choice.IsForOneKind);

    public bool IsIgnored(Heading heading) => options.IgnoredColumns?.Any(heading.IsCalled) == true;

    public void MarkUsed(ColumnChoice choice) => usedChoices.Add(choice.Name);

    /// <summary>A choice that found no heading is a slip, and the column that it meant would go unread.</summary>
    public void RequireChoicesUsed()
    {
        foreach (var (name, heading) in options.Columns ?? new Dictionary<string, string>())
        {
            if (!usedChoices.Contains(name) && !options.ColumnsAreRecorded)
            {
                throw new InputException(
                    $"--column {Names.Quote($"{name}={heading}")} fits no table: "
                    + $"none has both a column called {Names.Quote(name)} and the heading {Names.Quote(heading)}");
            }
        }
    }

    /// <summary>The first unit of a dimension in any table so far, or null.</summary>
    public Unit? UnitOf(string dimension) => firstUnits.GetValueOrDefault(dimension).Unit;

    /// <summary>Warns if a unit differs from the first of its dimension in any table.</summary>
    public void Compare(Unit unit, string where)
    {
        if (firstUnits.TryAdd(unit.Dimension, (unit, where)))
            return;
        var first = firstUnits[unit.Dimension];
        if (unit.Contradicts(first.Unit) && reportedUnits.Add(unit.Meanings[0]))
        {
            Notice($"Warning: the units differ: {first.Where} is in {first.Unit.Written}, but {where} is in {unit.Written}. "
                + "Units are not converted, so give both in the same one.");
        }
    }
}
