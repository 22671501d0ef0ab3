using NetDesign.Formats.Text;

namespace NetDesign.Formats.Sndlib;

/// <summary>What the native and the XML reader collect, and what a model makes of it.</summary>
internal sealed class SndlibNetwork
{
    private readonly NetworkBuilder builder = new();

    /// <summary>Whether the file has hop limits or admissible paths, which only a model can put in force.</summary>
    public bool RestrictsPaths { get; set; }

    public static void AddModule(List<ModuleType> modules, Field capacity, Field cost)
    {
        if (modules.Count == Limits.ModuleTypes)
            throw capacity.Place.Error($"the link has more than the limit of {Limits.ModuleTypes} module types");
        modules.Add(new ModuleType(capacity.Quantity("module capacity"), cost.Quantity("module cost")));
    }

    public void AddNode(Field name, Field? x, Field? y)
    {
        var (longitude, latitude) = (x?.Number("coordinate"), y?.Number("coordinate"));
        name.Place.Blame(() => builder.AddNode(name.Text, longitude, latitude));
    }

    public void AddLink(Field id, Field source, Field target, List<ModuleType> modules, LinkFigures figures)
    {
        var (from, to) = (Node(source), Node(target));
        var existing = figures.ExistingCapacity?.Quantity("pre-installed capacity") ?? 0;
        builder.ConstantCost += figures.ExistingCost?.Quantity("pre-installed capacity cost") ?? 0;
        var (unitCost, setupCost) = (figures.RoutingCost?.Quantity("routing cost") ?? 0, figures.SetupCost?.Quantity("setup cost") ?? 0);
        id.Place.Blame(() => builder.AddLink(id.Text, from, to, modules, unitCost, existingCapacity: existing, setupCost: setupCost));
    }

    public void AddDemand(Field id, Field source, Field target, Field value)
    {
        var (from, to, amount) = (Node(source), Node(target), value.Quantity("demand value"));
        id.Place.Blame(() => builder.AddCommodity(id.Text, from, to, amount));
    }

    /// <summary>Uses every price in the file. Links count as one-way only where the file lists each in both directions.</summary>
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
        return parts with
        {
            Links = parts.Links.Select(link => link with
            {
                Direction = model.Direction,
                Modules = model.SmallestModuleOnly ? [.. link.Modules.OrderBy(module => (module.Capacity, module.Cost)).Take(1)] : link.Modules,
                MaxModules = model.AtMostOneModule ? 1 : null,
                SetupCost = model.CountsSetupCost ? link.SetupCost : 0,
            }),
        };
    }

    private string Node(Field name) => name.Place.Blame(() => builder.KnownNode(name.Text));

    /// <summary>The numbers of a link that XML may leave out.</summary>
    internal readonly record struct LinkFigures(Field? ExistingCapacity, Field? ExistingCost, Field? RoutingCost, Field? SetupCost);
}
