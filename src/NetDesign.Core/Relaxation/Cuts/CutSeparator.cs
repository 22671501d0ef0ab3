using NetDesign.Jobs;
using NetDesign.Routing;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Finds the cuts of all families that a point violates, and builds cuts from their definitions. It also holds what the
/// families work with.
/// </summary>
internal sealed class CutSeparator
{
    private readonly ICutFamily[] families;
    private double? leastFlowCost;

    public CutSeparator(FlowModel model, WorkMeter meter)
    {
        (Model, Meter, Point, Pool) = (model, meter, new FractionalPoint(model), new CutPool(model.Links.Length, meter));
        families = CutFamilies.For(this);
    }

    public FlowModel Model { get; }

    public WorkMeter Meter { get; }

    /// <summary>The point to cut off. The caller fills it before each search.</summary>
    public FractionalPoint Point { get; }

    public CutPool Pool { get; }

    /// <summary>Needed only for the kinds of cut that come from routing.</summary>
    public Router? Router { get; init; }

    /// <summary>No design's flow costs less than this, which is the cost of shortest paths over all links.</summary>
    public double LeastFlowCost => leastFlowCost ??= RouteLengths.LeastCost(Model.Problem, Meter);

    /// <summary>The work spent on searching so far.</summary>
    public double SearchWork { get; private set; }

    public Cut Build(CutDefinition definition) =>
        Charge(families.Select(family => family.Build(definition)).OfType<Cut>().First());

    /// <summary>The deepest violated cuts of the pool, and new ones too if the request allows any work.</summary>
    public List<Cut> Separate(CutRequest request)
    {
        var violated = Pool.Measure(Point).Violated().Take(request.Most).ToList();
        violated.ForEach(Pool.Touch);
        return request.Work > 0 ? [.. violated.Union(Search(request))] : violated;
    }

    /// <summary>Lets the families search, and pools and returns the deepest cuts that they find.</summary>
    public List<Cut> Search(CutRequest request)
    {
        var started = Meter.Spent;
        var asked = Array.FindAll(families, family => (family.Kinds & request.Kinds) != 0);
        var found = asked.SelectMany(family => family.Find(request with { Work = request.Work / asked.Length })
            .Take(4 * request.Most).Where(cut => IsWanted(cut, request)).Take(request.Most));
        var deepest = found.OrderByDescending(cut => cut.Depth(Point.Violation(cut))).Take(request.Most).ToList();
        SearchWork += Meter.Spent - started;
        return [.. deepest.Select(Pool.Add).Distinct()];
    }

    /// <summary>
    /// A new cut must pass the pool's tolerance clearly, or the bounder might find it satisfied after all. One that needs a long
    /// table rounds off only one level in thousands, and a long one that is not rounded tells little where flows are present.
    /// </summary>
    public bool IsWanted(Cut cut, CutRequest request) => cut.LastTabled <= CutTerm.ShortStaircase
        && (Model.Flows.Length == 0 || Array.TrueForAll(cut.Terms, term => term.IsTabled))
        && Point.Violation(cut) is var violation
        && violation > 2 * Pool.ToleranceOf(cut) - request.MostSlack
        && (cut.FlowCostCoefficient == 0 || violation > request.LeastUnderpayment * cut.FlowCostCoefficient);

    /// <summary>Counts the work of building a cut.</summary>
    public Cut Charge(Cut cut)
    {
        Meter.Add(5 + 0.01 * (Model.Problem.Commodities.Length + Model.Links.Length) + 0.4 * cut.Terms.Length);
        return cut;
    }
}
