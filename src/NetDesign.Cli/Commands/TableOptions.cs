using System.CommandLine;
using NetDesign.Formats;
using NetDesign.Formats.Text;

namespace NetDesign.Cli.Commands;

/// <summary>The options that name an instance's further tables, and say how tables are read.</summary>
internal sealed class TableOptions
{
    private readonly Option<string[]> demands = new("--demands")
    {
        Description = "The demands for a table of links or an SNDlib network: rows, supplies, a matrix, or an SNDlib file. "
            + "Repeat it for tables that must each fit, such as day and night.",
        HelpName = "FILE",
    };

    private readonly Option<string?> modules = File(
        "--modules", "A table with capacity, cost and optionally cost_per_length, for the links without modules of their own.");

    private readonly Option<string?> sites = File(
        "--sites", "A table with name, and any of latitude and longitude (or x and y), transit and transit_cost.");

    private readonly Option<string?> linkDemands = File(
        "--link-demands", "A table with link and demand, and any of unit_cost, weight and limit for that demand on that link.");

    private readonly Option<string?> periods = File(
        "--periods", "Plan over several periods: a table with period, in time order, and optionally scale and budget.");

    private readonly Option<string?> failures = File(
        "--failures", "A table with failure and link. The links of a failure fail together, and the design must survive it.");

    private readonly Option<string?> direction = new Option<string?>("--direction")
    {
        Description = "For links of a table that state no direction. Bidirected gives each direction the whole capacity, "
            + "and undirected shares it. Default: directed.",
    }.AcceptOnlyFromAmong([.. TableSettings.Directions.Keys]);

    private readonly Option<string[]> columns = new("--column")
    {
        Description = "Says which heading holds a column, as in from=Start. Repeat it for others; demands.from=Start is for one table only.",
        HelpName = "NAME=HEADING",
    };

    private readonly Option<string[]> ignored = new("--ignore-column")
    {
        Description = "Leaves out the column with this heading. Repeat it for others.",
        HelpName = "HEADING",
    };

    private readonly Option<string[]> sheets = new("--sheet")
    {
        Description = "Says which sheet of a workbook holds a table, as in demands=Forecast. Repeat it for other tables.",
        HelpName = "TABLE=NAME",
    };

    private readonly Option<string[]> ignoredSheets = new("--ignore-sheet")
    {
        Description = "Leaves out the workbook's sheet with this name. Repeat it for others.",
        HelpName = "NAME",
    };

    private readonly Option<string?> decimalMark = new Option<string?>("--decimal-mark")
    {
        Description = "Decides whether 1.500 in a table is a fraction. Default: as the table's other numbers show.",
    }.AcceptOnlyFromAmong([.. TableSettings.DecimalMarks.Keys]);

    public void AddTo(Command command)
    {
        Option[] options = [demands, modules, sites, linkDemands, failures, periods, direction, columns, ignored, sheets, ignoredSheets, decimalMark];
        foreach (var option in options)
            command.Options.Add(option);
    }

    /// <summary>Adds these options. What a result recorded applies where the command line gives nothing.</summary>
    public ReadOptions Read(ParseResult parsed, ReadOptions options, TableSettings? recorded)
    {
        var (paths, choices) = (parsed.GetValue(demands) ?? [], parsed.GetValue(columns) ?? []);
        var chosenSheets = SheetChoices(parsed.GetValue(sheets) ?? []);
        var recordedSheets = recorded?.Sheets?.Where(choice => !chosenSheets.ContainsKey(choice.Key)).ToDictionary() ?? [];
        return options with
        {
            DemandsPath = paths.FirstOrDefault(),
            MoreDemandsPaths = [.. paths.Skip(1)],
            ModulesPath = parsed.GetValue(modules),
            SitesPath = parsed.GetValue(sites),
            LinkDemandsPath = parsed.GetValue(linkDemands),
            PeriodsPath = parsed.GetValue(periods),
            FailuresPath = parsed.GetValue(failures),
            Direction = parsed.GetValue(direction) is { } name ? TableSettings.Directions[name] : recorded?.Direction,
            DecimalMark = parsed.GetValue(decimalMark) is { } mark ? TableSettings.DecimalMarks[mark] : recorded?.DecimalMark,
            Columns = choices.Length > 0 ? Choices(choices) : recorded?.Columns,
            ColumnsAreRecorded = choices.Length == 0,
            IgnoredColumns = parsed.GetValue(ignored) is [_, ..] headings ? headings : recorded?.IgnoredColumns,
            Sheets = chosenSheets.Concat(recordedSheets).ToDictionary() is { Count: > 0 } all ? all : null,
            RecordedSheets = [.. recordedSheets.Keys],
            IgnoredSheets = parsed.GetValue(ignoredSheets) is [_, ..] names ? names : recorded?.IgnoredSheets,
        };
    }

    private static Option<string?> File(string name, string description) =>
        new(name) { Description = description, HelpName = "FILE" };

    private static Dictionary<string, string> Choices(string[] choices)
    {
        var byName = new Dictionary<string, string>();
        foreach (var (name, heading) in choices.Select(choice => Pair(choice, "--column needs NAME=HEADING, such as from=Start")))
        {
            if (!byName.TryAdd(name, heading))
                throw new InputException(
                    $"--column names {Names.Quote(name)} twice; for one table only, write links.{name} or demands.{name}");
        }

        return byName;
    }

    private static Dictionary<string, string> SheetChoices(string[] choices)
    {
        var byTable = new Dictionary<string, string>();
        foreach (var (table, sheet) in choices.Select(choice => Pair(choice, "--sheet needs TABLE=NAME, such as demands=Forecast")))
        {
            if (!byTable.TryAdd(table.ToLowerInvariant(), sheet))
                throw new InputException($"--sheet names the table {Names.Quote(table)} twice");
        }

        return byTable;
    }

    private static (string Name, string Value) Pair(string choice, string usage) =>
        choice.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } value]
            ? (name, value)
            : throw new InputException($"{usage}, not {Names.Quote(choice)}");
}
