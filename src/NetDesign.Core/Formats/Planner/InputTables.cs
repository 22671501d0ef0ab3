using NetDesign.Formats.Csv;
using NetDesign.Formats.Sheets;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;
using NetDesign.Formats.Workbooks;

namespace NetDesign.Formats.Planner;

/// <summary>
/// Finds each table of an instance: in the file that an option names, or else in the instance's own workbook.
/// </summary>
internal sealed class InputTables(TableContext context, Workbook? own)
{
    private static readonly Dictionary<string, string[]> SheetNames = new()
    {
        ["links"] = ["links", "link", "edges", "arcs"],
        ["demands"] = ["demands", "demand", "traffic", "matrix", "demandmatrix", "trafficmatrix", "supplies"],
        ["sites"] = ["sites", "site", "nodes"],
        ["modules"] = ["modules", "module", "catalogue", "catalog"],
        ["failures"] = ["failures", "failure", "riskgroups", "riskgroup", "srlgs", "srlg"],
        ["periods"] = ["periods", "period", "years", "planningperiods"],
        ["linkdemands"] = ["linkdemands", "linkdemand"],
    };

    private readonly HashSet<string> taken = [];

    /// <summary>The kinds of table whose place the user gave, as a file or as a sheet.</summary>
    private readonly HashSet<string> chosenKinds = [];

    private readonly HashSet<string> kindsInChosenSheets = [];

    public TableContext Context => context;

    /// <summary>The table of a kind, or null if there is none.</summary>
    public Sheet? Find(string kind, string? path)
    {
        if (path is not null)
            return Open(kind, path, out _);
        if (own is null || NameOf(kind, own) is not { } name)
            return null;
        taken.Add(name);
        var sheet = own.Read(name);

        // A template may come with optional sheets that were never filled in.
        return kind is "links" or "demands" || sheet.Rows.Any() ? sheet : null;
    }

    /// <summary>The links of the instance's own workbook.</summary>
    public Sheet Links()
    {
        var name = RequireName("links", own!);
        taken.Add(name);
        return own!.Read(name);
    }

    /// <summary>Opens a file as a table. <paramref name="text"/> is its text, unless it is a workbook.</summary>
    public Sheet Open(string kind, string path, out InputText? text)
    {
        var bytes = InputBytes.Load(path);
        text = null;
        chosenKinds.Add(kind);
        if (Workbook.Recognises(bytes.Span))
        {
            using var workbook = new Workbook(path, bytes);
            return workbook.Read(RequireName(kind, workbook));
        }

        text = Accents.Compose(InputText.Decode(path, bytes.Span, context.Notice));
        return new CsvSheet(text);
    }

    /// <summary>Once all tables are read, names the sheets that were not, and refuses those that look like a requirement.</summary>
    public void AccountForSheets()
    {
        RequireChoicesUsed();
        if (own is null)
            return;
        var unread = Available(own).Except(taken).ToList();
        foreach (var name in unread)
        {
            var kind = SheetNames.Keys.FirstOrDefault(kind => Resembles(name, kind));
            if (kind is not null && chosenKinds.Contains(kind))
                continue;
            if (UnsolvedRequirements.OfSheet(name) is { } requirement && own.Read(name) is var sheet && sheet.Rows.Skip(1).Any())
            {
                throw sheet.Whole.Error(
                    $"netdesign does not solve {requirement.Feature}; to go on without, add --ignore-sheet {Names.Argument(name, "NAME")}");
            }

            if (kind is not null)
            {
                context.Notice($"Warning: {own.Whole}: the sheet {Names.Quote(name)} may hold {kind}, but is not read. "
                    + $"--sheet {kind}=NAME chooses the sheet that is.");
            }
        }

        if (unread.Count > 0)
            context.Notice($"{own.Whole}: ignoring the sheets {Names.List(unread)}.");
    }

    /// <summary>Whether a sheet is named as a table of a kind, perhaps with more words, as "Demands 2030" is.</summary>
    private static bool Resembles(string name, string kind) => SheetNames[kind].Contains(Heading.Key(name))
        || (UnsolvedRequirements.OfSheet(name) is null || kind is "demands" or "failures")
            && !Heading.Key(name).StartsWith("linkdemand", StringComparison.Ordinal)
            && new Heading(0, name).PlainWords.Split(' ').Intersect(kind == "demands" ? SheetNames[kind] : [kind]).Any();

    private static bool IsCalled(string sheet, string name) =>
        Names.SingleSpaced(sheet).Equals(Names.SingleSpaced(name), StringComparison.OrdinalIgnoreCase);

    private IEnumerable<string> Available(Workbook workbook) =>
        workbook.SheetNames.Where(sheet => context.Options.IgnoredSheets?.Any(name => IsCalled(sheet, name)) != true);

    /// <summary>A choice that found no workbook is a slip, and the table that it meant would go unread.</summary>
    private void RequireChoicesUsed()
    {
        foreach (var kind in context.Options.Sheets?.Keys ?? [])
        {
            if (!SheetNames.ContainsKey(kind))
                throw new InputException(
                    $"--sheet names the table {Names.Quote(kind)}, but the tables are {string.Join(", ", SheetNames.Keys)}");
            if (!kindsInChosenSheets.Contains(kind) && !context.Options.RecordedSheets.Contains(kind))
                throw new InputException($"--sheet names a sheet for the {kind}, but they do not come from a workbook");
        }
    }

    private string? NameOf(string kind, Workbook workbook)
    {
        var choices = context.Options.Sheets ?? new Dictionary<string, string>();
        if (choices.TryGetValue(kind, out var chosen))
        {
            chosenKinds.Add(kind);
            kindsInChosenSheets.Add(kind);
            if (workbook.SheetNames.FirstOrDefault(sheet => IsCalled(sheet, chosen)) is { } name)
                return name;

            // A result's choice was made for the instance's workbook, and need not suit a file that replaces the table.
            if (workbook == own || !context.Options.RecordedSheets.Contains(kind))
                throw NoSheet(workbook, chosen);
        }

        var free = Available(workbook).Where(sheet => !choices.Values.Any(name => IsCalled(sheet, name))).ToList();
        return SheetNames[kind].Select(key => free.Find(name => Heading.Key(name) == key)).FirstOrDefault(name => name is not null);
    }

    /// <summary>The sheet that is named for a kind, or the workbook's only one unless that is named for another.</summary>
    private string RequireName(string kind, Workbook workbook) => NameOf(kind, workbook)
        ?? (Available(workbook).ToList() is [var only] && !SheetNames.Values.Any(keys => keys.Contains(Heading.Key(only)))
            ? only
            : throw NoSheet(workbook, char.ToUpperInvariant(kind[0]) + kind[1..], $". Choose one with --sheet {kind}=NAME"));

    private static InputException NoSheet(Workbook workbook, string name, string advice = "") =>
        workbook.Whole.Error($"there is no sheet called {Names.Quote(name)}; the sheets are {Names.List(workbook.SheetNames)}{advice}");
}
