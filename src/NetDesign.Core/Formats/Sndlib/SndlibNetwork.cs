using NetDesign.Formats.Text;

namespace NetDesign.Formats.Sndlib;

/// <summary>What the native and the XML reader collect, and what a model makes of it.</summary>
/// <param name="otherSite">For a file that only supplies demands: the index of a name in the network that they are for.</param>
internal sealed class SndlibNetwork(Func<Field, int>? otherSite = null)
{
    private readonly NetworkBuilder builder = new();
    private readonly NameIndex nodes = new("node");
    private readonly NameIndex demandIds = new("commodity");

    /// <summary>With their routing units and hop limits, which only a model can put in force.</summary>
    public List<Commodity> Demands { get; } = [];

    /// <summary>The same holds for these.</summary>
    public SndlibPaths Paths { get; } = new();

    private bool RestrictsPaths => !Paths.IsEmpty || Demands.Exists(demand => demand.MaxHops is not null);

    public bool HasLinks => builder.Parts.Links.Any();

    public static bool IsUnlimited(Field value) => value.Text.Equals("UNLIMITED", StringComparison.OrdinalIgnoreCase);

    public static void AddModule(List<ModuleType> modules, Field capacity, Field cost)
    {
        if (modules.Count == Limits.ModuleTypes)
            throw capacity.Place.Error($"the link has more than the limit of {Limits.ModuleTypes} module types");
        modules.Add(new ModuleType(Capacity(capacity, "module capacity"), cost.Quantity("module cost")));
    }

    public void AddNode(Field name, Field? x, Field? y)
    {
        var (longitude, latitude) = (x?.Number("coordinate"), y?.Number("coordinate"));
        name.Place.Blame(() => builder.AddNode(name.Text, longitude, latitude));
        nodes.Add(name.Text);
    }

    public void AddLink(Field id, Field source, Field target, List<ModuleType> modules, LinkFigures figures)
    {
        if (otherSite is not null)
            return;
        var (from, to) = (Node(source), Node(target));
        var existing = figures.ExistingCapacity is { } installed ? Capacity(installed, "pre-installed capacity") : 0;
        builder.ConstantCost += figures.ExistingCost?.Quantity("pre-installed capacity cost") ?? 0;
        var (unitCost, setupCost) =
            (figures.RoutingCost?.Quantity("routing cost") ?? 0, figures.SetupCost?.Quantity("setup cost") ?? 0);
        id.Place.Blame(
            () => builder.AddLink(id.Text, from, to, modules, unitCost, existingCapacity: existing, setupCost: setupCost));
    }

    /// <summary>A demand's value counts routing units, and each of those takes that much capacity.</summary>
    public void AddDemand(Field id, Field source, Field target, Field? routingUnit, Field value, Field? longestPath)
    {
        var unit = routingUnit?.Quantity("routing unit") ?? 1;
        if (unit == 0)
            throw routingUnit!.Value.Place.Error("the routing unit must be above 0");
        var (from, to, amount) = (Index(source), Index(target), unit * value.Quantity("demand value"));
        int? most = longestPath is { } hops && !IsUnlimited(hops) ? (int)Math.Min(hops.Count("path length"), Limits.Links) : null;
        if (NetworkValidator.SizeProblem(0, 0, Demands.Count + 1) is { } problem)
            throw id.Place.Error(problem);
        Demands.Add(id.Place.Blame(() =>
        {
            demandIds.Add(id.Text);
            return new Commodity(id.Text, from, to, amount) { RoutingUnit = unit, MaxHops = most };
        }));

        int Index(Field name) => otherSite?.Invoke(name) ?? name.Place.Blame(() => nodes[name.Text]);
    }

    /// <summary>
    /// Uses every price in the file. Links count as one-way only where the file lists each in both directions.
    /// </summary>
    public SndlibModel ChooseModel(Action<string>? notice)
    {
        var links = builder.Parts.Links.ToList();
        var ends = links.Select(link => (link.From, link.To)).ToHashSet();
        var paired = ends.All(link => ends.Contains((link.To, link.From)));
        var setup = links.Any(link => link.SetupCost > 0);
        var model = SndlibModel.Named($"D-{(paired ? 'D' : 'B')}-M-{(setup ? 'Y' : 'N')}-C-A-N-N");
        notice?.Invoke(
            $"Using model {model.Name}: {(paired ? "directed" : "bidirected")} links, any mix of modules{(setup ? ", setup costs" : "")}"
            + $"{(RestrictsPaths ? ", without the file's hop limits or listed paths" : "")}. Choose another with --model.");
        return model;
    }

    public NetworkParts Under(SndlibModel model, Action<string>? notice)
    {
        var parts = builder.Parts;
        if (model.Direction == LinkDirection.Bidirected && parts.Links.Any(link => link.UnitCost > 0))
            notice?.Invoke("Routing cost is charged on both directions of a bidirected link. SNDlib's own tools charge only the larger one.");
        if (model.Survive != Survivability.None && parts.Links.Any(link => link.UnitCost > 0))
        {
            notice?.Invoke("Routing cost is charged on the flows of the intact network. SNDlib charges each link's greatest flow "
                + "over all failures, so its value can be higher.");
        }

        // SNDlib charges setup on every link that has capacity. Capacity that is pre-installed is there in every design.
        var setupInPlace = model.CountsSetupCost
            ? parts.Links.Where(link => link.ExistingCapacity > 0).Sum(link => link.SetupCost)
            : 0;
        if (setupInPlace > 0)
        {
            notice?.Invoke(FormattableString.Invariant(
                $"Every design pays {setupInPlace:G12} for the setup of links with pre-installed capacity, as SNDlib defines it."));
        }

        return parts with
        {
            Commodities = (model.ListsPaths ? Paths.AddTo(Demands, demandIds, [.. parts.Links]) : Demands).ConvertAll(model.Govern),
            ConstantCost = parts.ConstantCost + setupInPlace,
            Requirements = new Requirements { Survive = model.Survive },
            Links = parts.Links.Select(link => link with
            {
                Direction = model.Direction,
                Modules = model.SmallestModuleOnly
                    ? [.. link.Modules.OrderBy(module => (module.Capacity, module.Cost)).Take(1)]
                    : link.Modules,
                MaxModules = model.AtMostOneModule ? 1 : null,
                SetupCost = model.CountsSetupCost && link.ExistingCapacity == 0 ? link.SetupCost : 0,
            }),
        };
    }

    /// <summary>Results name a module by its capacity, so an unlimited one must not depend on the demands of the day.</summary>
    private static double Capacity(Field value, string what) => IsUnlimited(value) ? Limits.Magnitude : value.Quantity(what);

    private string Node(Field name) => name.Place.Blame(() => builder.KnownNode(name.Text));

    /// <summary>The numbers of a link that XML may leave out.</summary>
    internal readonly record struct LinkFigures(
        Field? ExistingCapacity, Field? ExistingCost, Field? RoutingCost, Field? SetupCost);
}
