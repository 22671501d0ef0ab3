using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using NetDesign.Cli.Bench;
using NetDesign.Cli.Terminal;
using NetDesign.Formats;
using static System.FormattableString;

namespace NetDesign.Cli.Commands;

internal sealed class BenchCommand
{
    private static readonly string[] MethodNames =
        [.. Enum.GetNames<SolveMethod>().Select(JsonNamingPolicy.KebabCaseLower.ConvertName), .. Peer.Names];

    private readonly Argument<string[]> files =
        new("INSTANCE") { Description = "Networks, as for solve.", Arity = ArgumentArity.ZeroOrMore };

    private readonly Option<string> output = new("--output")
    {
        HelpName = "FILE.csv",
        Description = "One row for each run. Runs that it already holds are not made again.",
        Required = true,
    };

    private readonly Option<string> list = new("--list")
    {
        HelpName = "FILE",
        Description =
            "A table of instances. Columns: file, and optionally model (modular, binary or SNDlib's), demands, group, "
            + "survive, failures, budget, scale_demand, max_utilisation, and root_bound, lower and upper to check the answers against.",
    };

    private readonly Option<string> grid = new Option<string>("--grid")
    {
        Description = "Generated planners' networks of 20 to 500 sites. Defaults: auto,highs-aggregated; 1,2 workers; 10 s.",
    }.AcceptOnlyFromAmong(Grid.Forms);

    private readonly Option<string> filter =
        new("--filter") { HelpName = "REGEX", Description = "Keep the instances whose 'path model' matches." };

    private readonly Option<string> methods = new("--methods")
    {
        HelpName = "A,B",
        Description = $"Any of {string.Join(", ", MethodNames)}. Default: auto.",
    };

    private readonly Option<string> workers =
        new("--workers") { HelpName = "N,M", Description = "Worker counts; threads for a peer. Default: one a core." };

    private readonly Option<double?> timeLimit = NumberOption.Create<double>(
        "--time-limit", "SECONDS", "For each run. Default: 60.", "a number of seconds above 0, up to 1000000", value =>
            value is > 0 and <= 1e6);

    private readonly Option<bool> rootOnly =
        new("--root-only") { Description = "Solve only the root LP; a peer stops after its root node." };

    private readonly Option<int?> maxModules = NumberOption.Create<int>(
        "--max-modules", "N", "The most modules on a link, where the list does not say.", "a whole number, 0 or more", value =>
            value >= 0);

    private readonly Option<string> model =
        new("--model") { HelpName = "NAME-OR-FILE", Description = "The SNDlib model, where the list does not say." };

    private readonly Option<string[]> demands = new("--demands")
    {
        HelpName = "FILE",
        Description = "The demands, where the list does not say. Repeat it for tables that must each fit.",
    };

    private readonly Option<int?> seed = NumberOption.Create<int>(
        "--seed", "N", "Seeds our heuristics; a peer takes no seed. Default: 0.", "a 32-bit whole number", _ => true);

    private readonly RequirementOptions requirements = new();

    public static Command Create()
    {
        var bench = new BenchCommand();
        var command = new Command(
            "bench", "Run instances by methods by worker counts, beside HiGHS and SCIP, and print Markdown tables.")
        {
            bench.files, bench.output, bench.list, bench.grid, bench.filter, bench.methods, bench.workers,
            bench.timeLimit, bench.rootOnly, bench.maxModules, bench.model, bench.demands, bench.seed,
        };
        bench.requirements.AddTo(command);
        command.SetAction(bench.Run);
        return command.WithExamples(
            "netdesign bench a.dow b.dow --methods auto,highs,highs-strong --workers 1,2 --output bench.csv",
            "netdesign bench --list reference.tsv --filter r0[1-4] --time-limit 10 --output small.csv",
            "netdesign bench --grid short --output grid.csv");
    }

    private int Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(output);
        AtomicFile.CheckWritable(path);
        var file = new BenchFile(path);
        var missing = Plan(parsed, file);
        if (missing.Count == 0 && file.Rows.Count == 0)
            throw new InputException("there is nothing to run: name instances, or a --list or a --grid");

        using var signals = new StopSignals();
        foreach (var (index, (instance, plan)) in missing.Index())
        {
            if (BenchRunner.Run(instance, plan, signals.Token) is not { } row)
            {
                StandardError.WriteLine(
                    $"Interrupted, with {missing.Count - index} of {missing.Count} runs to go. The same command continues.");
                return ExitCode.Failure;
            }

            file.Add(row);
            StandardError.WriteLine(
                Invariant($"[{index + 1}/{missing.Count}] {row.Name}, {row.Method} on {row.Workers}: ")
                + Invariant($"{row.Status}, {row.Seconds:0.00} s, gap {100 * row.Gap:0.00}%")
                + (row.Problem == "" ? "" : $"; PROBLEM: {row.Problem}"));
        }

        BenchTables.Write(file.Rows, Console.Out);
        var problems = BenchTables.Problems(file.Rows).Select(problem => problem.Row).ToList();
        return problems.Exists(row => row.Status != Measurement.Failed) ? ExitCode.Rejected
            : problems.Count > 0 ? ExitCode.Failure
            : ExitCode.Success;
    }

    /// <summary>
    /// The runs that the file lacks. Their instances are read now, so that a bad one is refused before hours are spent.
    /// </summary>
    private List<(BenchInstance Instance, BenchRow Row)> Plan(ParseResult parsed, BenchFile file)
    {
        var (names, counts) = (Methods(parsed), Workers(parsed));
        var setting = new BenchRow
        {
            TimeLimit = parsed.GetValue(timeLimit) ?? (IsGrid(parsed) ? 10 : 60),
            RootOnly = parsed.GetValue(rootOnly),
            Seed = parsed.GetValue(seed) ?? 0,
        };
        var missing = new List<(BenchInstance, BenchRow)>();
        foreach (var instance in Instances(parsed).DistinctBy(instance => (file.NameOf(instance.Path), instance.Model)))
        {
            var rows = names
                .SelectMany(_ => counts, (name, count) =>
                    setting with { Instance = file.NameOf(instance.Path), Model = instance.Model, Method = name, Workers = count })
                .Where(row => !file.Has(row))
                .Where(row => !row.IsPeer || instance.Recipe is null || Grid.SuitsPeers(instance.Recipe, instance.Options))
                .ToList();
            if (rows.Count == 0)
                continue;

            // A cell of the grid that the solver refuses is a finding, and gets its row.
            if (instance.Recipe is { } recipe)
                Grid.Draw(recipe, instance);
            var network = instance.Recipe is null ? instance.Read() : null;
            missing.AddRange(
                rows.Select(row => (instance, row with { Group = instance.Group ?? BenchInstance.GroupOf(network!) })));
        }

        return missing;
    }

    private List<BenchInstance> Instances(ParseResult parsed)
    {
        List<BenchInstance> instances =
        [
            .. (parsed.GetValue(files) ?? []).Select(path => new BenchInstance(path, new ReadOptions())),
            .. parsed.GetValue(list) is { } table ? InstanceList.Read(table) : [],
            .. parsed.GetValue(grid) is { } form ? Grid.Instances(form, $"{parsed.GetValue(output)}.networks") : [],
        ];
        var given = requirements.Read(parsed, recorded: null);
        instances = instances.ConvertAll(instance =>
        {
            var options = instance.Options with
            {
                Model = instance.Options.Model ?? parsed.GetValue(model),
                MaxModules = instance.Options.MaxModules ?? parsed.GetValue(maxModules),
                Survive = instance.Options.Survive ?? given.Survive,
                Budget = instance.Options.Budget ?? given.Budget,
                ScaleDemand = instance.Options.ScaleDemand ?? given.ScaleDemand,
                MaxUtilisation = instance.Options.MaxUtilisation ?? given.MaxUtilisation,
            };
            if (options.DemandsPath is null && parsed.GetValue(demands) is [var first, .. var more])
                options = options with { DemandsPath = first, MoreDemandsPaths = more };

            // Known values belong to the problem as the list states it.
            return options == instance.Options
                ? instance
                : new BenchInstance(instance.Path, options) { Group = instance.Group, Recipe = instance.Recipe };
        });
        if (parsed.GetValue(filter) is not { } pattern)
            return instances;
        try
        {
            instances.RemoveAll(
                instance => !Regex.IsMatch($"{instance.Path} {(instance.Model == "" ? "modular" : instance.Model)}", pattern));
        }
        catch (RegexParseException failure)
        {
            throw new InputException($"--filter is not a regular expression: {failure.Message}", failure);
        }

        return instances.Count > 0 ? instances : throw new InputException($"--filter '{pattern}' matches no instance");
    }

    private bool IsGrid(ParseResult parsed) => parsed.GetValue(grid) is not null;

    private string[] Methods(ParseResult parsed) =>
        Array.ConvertAll(Items(parsed.GetValue(methods) ?? (IsGrid(parsed) ? "auto,highs-aggregated" : "auto")), name =>
        MethodNames.Contains(name)
            ? name
            : throw new InputException($"--methods takes {string.Join(", ", MethodNames)}, not '{name}'"));

    private int[] Workers(ParseResult parsed) =>
        Array.ConvertAll(Items(parsed.GetValue(workers) ?? (IsGrid(parsed) ? "1,2" : $"{Environment.ProcessorCount}")), item =>
        int.TryParse(item, CultureInfo.InvariantCulture, out var count) && count is >= 1 and <= 4096
            ? count
            : throw new InputException($"--workers takes whole numbers from 1 to 4096, not '{item}'"));

    private static string[] Items(string text) => [.. text.Split(',', StringSplitOptions.TrimEntries).Distinct()];
}
