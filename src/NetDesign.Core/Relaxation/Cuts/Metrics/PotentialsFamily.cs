using NetDesign.Jobs;
using NetDesign.Relaxation.Ascent;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// The pricing function of the first scenario as a cut on the cost of flow, at potentials that the ascent finds:
/// <code>flow cost + sum over links of the most gain within capacity(level) >= sum of supply * potential</code>
/// The router's prices see only capacities. These also know that a commodity can use a link only as far as it is open, which is
/// most of the bound where modules are far larger than demands.
/// </summary>
internal sealed class PotentialsFamily(CutSeparator separator) : ICutFamily
{
    /// <summary>An ascent keeps a table of every cut's coefficient for every level, so it is not tried on long staircases.</summary>
    private const int MostLevels = 256;

    private static readonly AscentPlan[] Plans = [new(300, 0.1, 0.025), new(400, 0.025, 0.015)];

    private readonly Problem problem = separator.Model.Problem;

    public CutKinds Kinds => CutKinds.LinkedFlowCost;

    /// <summary>Whether the first table holds plain commodities, as the ascent takes them to be.</summary>
    private bool Suits => problem.Commodities.All(commodity => commodity is { Weight: 1, Supplies: null });

    private FlowModel Model => field ??= FlowModel.ByCommodity(problem);

    private AscentBounder? Ascent { get; set; }

    /// <summary>Climbs with the point's binding cuts, which stand for the other scenarios.</summary>
    public IEnumerable<Cut> Find(CutRequest request)
    {
        if (!Suits || problem.Staircases.Any(stairs => stairs.Top > MostLevels))
            return [];
        var domain = new Domain(problem.Staircases);
        if (Ascent is null)
            (Ascent = new AscentBounder(Model, separator.Meter)).BoundRoot(domain, double.PositiveInfinity, _ => { });
        Ascent.Cuts = [.. separator.Point.Binding.Where(cut => cut.IsCovering)];
        var point = Ascent.Root with { CutPrices = [] };
        foreach (var plan in Ascent.RootWasShortened ? [] : Plans)
            point = Multipliers.Of(Ascent.Climb(domain, point, plan, double.PositiveInfinity).Estimate!);
        return [separator.Build(new PotentialsDefinition(point.Potentials))];
    }

    public Cut? Build(CutDefinition given)
    {
        if (given is not PotentialsDefinition definition)
            return null;
        if (!Suits || definition.Potentials.Length != Model.PotentialCount || !definition.Potentials.All(float.IsFinite))
            return Cut.Trivial(definition);
        var potentials = Array.ConvertAll(definition.Potentials, potential => (double)potential);
        var (supplied, magnitude) = (0.0, separator.LeastFlowCost);
        foreach (var (index, flow) in Model.Flows.Index())
        {
            supplied += flow.Sinks.Sum(sink => sink.Amount * (At(flow.Origin) - At(sink.Node)));
            magnitude += 2 * Model.Amounts[index] * Enumerable.Range(0, Model.Nodes).Max(node => Math.Abs(At(node)));

            double At(int node) => potentials[node * Model.Stride + index];
        }

        var (pricer, noCuts, terms) =
            (new LinkPricer(Model), new CutPrices(Model.Links.Length), new List<(int, Func<int, double>)>());
        foreach (var (link, stairs) in Model.Stairs.Index())
        {
            pricer.Load(link, potentials, noCuts, costWeight: 1);
            double[] gains = [.. Enumerable.Range(0, stairs.Top + 1).Select(level => pricer.GainAt(stairs.Capacity(level)))];
            terms.Add((link, level => gains[level]));
        }

        separator.Meter.Add(0.01 * Model.Links.Length * Model.Flows.Length);
        return new Inequality(terms, supplied - separator.LeastFlowCost, magnitude) { HasFlowCost = true }.ToCut(problem, definition);
    }
}
