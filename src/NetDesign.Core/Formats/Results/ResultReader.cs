using System.Text.Json;
using NetDesign.Formats.Sndlib;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Results;

/// <summary>Reads the result file. It checks the form; whether the content is true is for verification to say.</summary>
internal static class ResultReader
{
    /// <summary>About what a true result of the largest file size holds. The parser keeps an index of them all.</summary>
    private const int MostValues = 30_000_000;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    public static StoredResult Read(InputText file)
    {
        if (!file.StartsWith("{") && !file.StartsWith("/"))
            throw file.Whole.Error("this is not a result: expected a JSON object");
        if (",[{".Sum(mark => file.Content.AsSpan().Count(mark)) > MostValues)
            throw file.Whole.Error(
                FormattableString.Invariant($"the result has more than the limit of {MostValues:N0} values"));
        try
        {
            using var document = JsonDocument.Parse(file.Content, Lenient);
            return Read(new JsonField(document.RootElement, file.Whole));
        }
        catch (JsonException failure)
        {
            var cause =
                string.Concat(failure.Message.Split(" LineNumber:")[0].Take(200).Where(letter => !char.IsControl(letter)));
            throw new Place(file.Path, (int)(failure.LineNumber + 1 ?? 0))
                .Error($"the JSON is truncated or malformed: {cause}", failure);
        }
        catch (InvalidOperationException failure)
        {
            // An escape such as \ud800 is valid JSON but no text.
            throw file.Whole.Error("a string in the JSON is not valid Unicode", failure);
        }
    }

    private static StoredResult Read(JsonField root)
    {
        if (root["format"].IsAbsent || root["format"].Text() != ResultFormat.Name)
            throw root.File.Error($"this is not a result: format is not \"{ResultFormat.Name}\"");
        if (root["version"].Whole(1, int.MaxValue) is > ResultFormat.Version and var version)
            throw root.File.Error($"the result has version {version}, which needs a newer netdesign; this one reads version {ResultFormat.Version}");
        var result = new SolveResult
        {
            Status = Status(root["status"]),
            Objective = root["objective"].NumberOrNull(),
            Bound = Bound(root["bound"]),
            RootBound = root["rootBound"].IsAbsent ? null : Bound(root["rootBound"]),
            Nodes = root["nodes"].IsAbsent ? 0 : root["nodes"].Whole(0, long.MaxValue),
            Seconds = root["seconds"].NumberOrNull() ?? 0,
            Presolve = root["presolve"].TextOrNull(),
            SolverVersion = root["solverVersion"].TextOrNull(),

            // A later release may have a method that this one lacks, and its design is no less readable for that.
            Method = ResultFormat.Methods.TryGetValue(root["method"].TextOrNull() ?? "", out var method) ? method : null,
            Seed = root["seed"].IsAbsent ? null : (int)root["seed"].Whole(int.MinValue, int.MaxValue),
            VirtualSeconds = root["virtualSeconds"].NumberOrNull(),
            RemainingWorkerSeconds = root["remainingWorkerSeconds"].NumberOrNull(),
            CapacityCost = root["capacityCost"].NumberOrNull(),
            FlowCost = root["flowCost"].NumberOrNull(),
            Links = root["links"].List(Link),
            IdleLinks = root["idleLinks"].List(Link),
            Kept = root["kept"].List(link => new KeptLink(link["id"].Text(), link["from"].Text(), link["to"].Text(), Modules(link))),
            Routes = root["routes"].List(Route),
            UnmetCost = root["unmetCost"].NumberOrNull(),
            Unserved = root["unserved"].List(Unserved),
            Periods = root["periods"].List(Period),
            Scenarios = root["scenarios"].List(Scenario),
            History = root["history"].List(
                point => new HistoryPoint(point["seconds"].Number(), Bound(point["bound"]), point["objective"].NumberOrNull())),
            Workers = root["workers"].List(Worker),
            Notes = root["notes"].List(note => note.Text()),
        };
        var settings = WithRequirements(Settings(root["model"], root["maxModules"]), root);
        return new StoredResult(result, root["gap"].NumberOrNull(), settings with { Kept = result.Kept.Count > 0 ? result.Kept : null });
    }

    private static SolveStatus Status(JsonField status)
    {
        var statuses = Enum.GetValues<SolveStatus>().ToDictionary(ResultFormat.NameOf);
        return statuses.TryGetValue(status.Text(), out var value)
            ? value
            : throw status.Expected($"one of {string.Join(", ", statuses.Keys)}");
    }

    private static double Bound(JsonField bound) =>
        bound.Number() is var value && Math.Abs(value) >= ResultFormat.Infinity ? value * double.PositiveInfinity : value;

    // Negative counts pass here, so that verification rejects them as it does any other wrong design.
    private static List<ModuleCount> Modules(JsonField link) => link["modules"].List(
        module => new ModuleCount(module["capacity"].Number(), (int)module["count"].Whole(int.MinValue, int.MaxValue)));

    private static LinkResult Link(JsonField link) => new(
        link["id"].Text(), link["from"].Text(), link["to"].Text(), Modules(link), link["capacity"].Number(), link["load"].Number())
    {
        Length = link["length"].NumberOrNull(),
        Cost = link["cost"].NumberOrNull(),
        WorstLoad = link["worstLoad"].NumberOrNull(),
        WorstScenario = link["worstScenario"].TextOrNull(),
    };

    private static RouteResult Route(JsonField route) =>
        new(route["commodity"].Text(), route["amount"].Number(), Texts(route["links"]))
        {
            From = route["from"].TextOrNull(),
            Length = route["length"].NumberOrNull(),
            Role = route["role"].TextOrNull() switch
            {
                null => null,
                "working" => RouteRole.Working,
                "backup" => RouteRole.Backup,
                _ => throw route["role"].Expected("working or backup"),
            },
        };

    private static ScenarioResult Scenario(JsonField scenario) => new(
        scenario["name"].Text(), (int)scenario["table"].Whole(0, int.MaxValue), scenario["failure"].TextOrNull(),
        Texts(scenario["failedLinks"]), scenario["routes"].List(Route))
    {
        Displaced = scenario["displaced"].NumberOrNull(),
    };

    private static UnservedResult Unserved(JsonField part) => new(part["commodity"].Text(), part["amount"].Number());

    private static PeriodResult Period(JsonField period) => new(
        period["name"].Text(), period["capacityCost"].Number(), period["flowCost"].Number(), period["links"].List(Link), period["routes"].List(Route))
    {
        Scenarios = period["scenarios"].List(Scenario),
        UnmetCost = period["unmetCost"].NumberOrNull(),
        Unserved = period["unserved"].List(Unserved),
    };

    private static List<string> Texts(JsonField list) => list.List(item => item.Text());

    private static InstanceSettings WithRequirements(InstanceSettings settings, JsonField root) => settings with
    {
        Survive = root["survive"].TextOrNull() is not { } name ? null
            : ResultFormat.Survivabilities.TryGetValue(name, out var survive) ? survive
            : throw root["survive"].Expected($"one of {string.Join("; ", ResultFormat.Survivabilities.Keys)}"),
        Failures = root["failures"].IsAbsent
            ? null
            : root["failures"].List(failure => new NamedFailure(failure["name"].Text(), Texts(failure["links"]))),
        Routes = RouteSettingsJson.Read(root),
        Tables = TableSettingsJson.Read(root),
        Periods = root["periodTable"].IsAbsent ? null : root["periodTable"].List(
            period => new Period(period["name"].Text()) { Scale = period["scale"].NumberOrNull() ?? 1, Budget = period["budget"].NumberOrNull() }),
        DiscountRate = root["discountRate"].NumberOrNull(),
        Budget = root["budget"].NumberOrNull(),
        ScaleDemand = root["scaleDemand"].NumberOrNull(),
        MaxUtilisation = root["maxUtilisation"].NumberOrNull(),
    };

    private static WorkerResult Worker(JsonField worker) =>
        new(worker["name"].Text(), worker["nodes"].Whole(0, long.MaxValue), worker["utilisation"].NumberOrNull() ?? 0);

    // A model is a name here and never a path: a result must not decide which files are opened.
    private static InstanceSettings Settings(JsonField model, JsonField maxModules) => new(
        model.IsAbsent ? null : SndlibModel.IsName(
            model.Text()) ? model.Text() : throw model.Expected("a name such as D-B-M-N-C-A-N-N"),
        maxModules.IsAbsent ? null : (int)maxModules.Whole(0, int.MaxValue));
}
