using NetDesign.Jobs;
using NetDesign.Relaxation.Cuts;
using NetDesign.Relaxation.Master;
using NetDesign.Routing;

namespace NetDesign.Relaxation;

/// <summary>Bounds every node by price-and-cut on one long-lived master.</summary>
internal sealed class SimplexBounder : IBounder
{
    private static readonly MasterStyle Compact = new() { Pooled = true, AllFlowsPresent = true, LazyLinking = true };

    /// <summary>The share of a worker's effort that may go into looking for new cuts below the root.</summary>
    private const double SeparationShare = 0.1;

    /// <summary>
    /// A node takes few cuts, because every later node pays for them until they have been idle for the stale age.
    /// </summary>
    private const int NodeCutRounds = 2, NodeCutsPerRound = 10, NodeSeparationWork = 2000, NodeStaleAge = 20;

    private readonly WorkMeter meter;
    private readonly CutSeparator? separator;
    private readonly PriceAndCut simplex;

    private SimplexBounder(FlowModel model, MasterStyle style, WorkMeter meter, Router? router = null)
    {
        (Model, this.meter) = (model, meter);
        var certifier = new Certifier(model, meter);
        var shortest = ShortestPathPotentials.Of(model, meter, out _);
        var typicalCost =
            model.TypicalCost(certifier.Certify(new Domain(model.Stairs), shortest, new CutPrices(model.Links.Length)).Bound);

        // El Filali's methods start from nothing but artificial arcs.
        var centre = style.Pooled ? shortest : new double[model.PotentialCount];
        separator = style.Pooled ? new CutSeparator(model, meter) { Router = router } : null;
        simplex = new PriceAndCut(new RestrictedMaster(model, style, centre, typicalCost), certifier, separator, meter);
    }

    private FlowModel Model { get; }

    public RestrictedMaster Master => simplex.Master;

    /// <summary>The small master with cutset inequalities, for links that carry many modules.</summary>
    /// <param name="model">Its flows.</param>
    /// <param name="cuts">Cuts to start with.</param>
    /// <param name="meter">Counts the work.</param>
    /// <param name="router">Gives metric inequalities, where the flows do not state the whole problem.</param>
    public static SimplexBounder ForCompact(FlowModel model, CutDefinition[] cuts, WorkMeter meter, Router? router = null)
    {
        var bounder = new SimplexBounder(model, Compact, meter, model.Problem.ArcFlowIsExact ? null : router);
        foreach (var definition in cuts.Where(cut => !cut.IsStated()))
            bounder.Master.AddCut(bounder.separator!.Pool.Add(bounder.separator.Build(definition)));
        return bounder;
    }

    /// <summary>
    /// The 0-1 master as one of El Filali's methods grows it: from artificial arcs alone, with linking inequalities on
    /// demand.
    /// </summary>
    public static SimplexBounder ForMethod(FlowModel model, SolveMethod method, WorkMeter meter)
    {
        var style = new MasterStyle
        {
            LazyLinking = true,
            AllLevelsPresent = method != SolveMethod.RootHeuristic,
            AllFlowsPresent = method == SolveMethod.Bc,
            PriceAllLevels = method == SolveMethod.Bpc1,
        };
        return new SimplexBounder(model, style, meter);
    }

    public Relaxed BoundRoot(
        Domain domain, double cutoff, int cutRounds, double cutWork, Action<double> progress,
        double mostWork = double.PositiveInfinity) =>
        simplex.Solve(domain, cutoff, new SimplexPlan
        {
            Exact = true,
            CutRounds = cutRounds,
            CutWork = cutWork,
            MostWork = mostWork,
            CutsPerRound = 2 * Model.Nodes,
            SeparationWork = Math.Max(1e4, 20.0 * Model.Flows.Length * Model.Links.Length),
            StaleAge = separator is null ? 0 : 1,
            Progress = progress,
        });

    public Relaxed Relax(Domain domain, WarmStart? start, Effort effort, double cutoff)
    {
        var plan = effort < Effort.Node ? new SimplexPlan() : NodePlan() with { Exact = effort >= Effort.Exact };
        return simplex.Solve(domain, cutoff, plan, start as SavedBasis);
    }

    public RootGuide Describe(RootGuide guide) => guide with { Cuts = [.. Master.CutRows.Select(row => row.Cut.Definition)] };

    public void Dispose() => simplex.Dispose();

    private SimplexPlan NodePlan() => new()
    {
        CutRounds = NodeCutRounds,
        CutsPerRound = NodeCutsPerRound,
        SeparationWork = separator?.SearchWork < SeparationShare * meter.Spent ? NodeSeparationWork : 0,
        StaleAge = NodeStaleAge,
    };
}
