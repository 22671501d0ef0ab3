using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>All heuristics of one worker, and the choice among them. Nothing else names one.</summary>
internal sealed class Portfolio
{
    /// <summary>
    /// Moves on origins go first, for this work for each commodity and link. The other heuristics solve LPs, whose work grows
    /// in the same way, so on a large network they start late and from a good design.
    /// </summary>
    private const double HeadStart = 4;

    /// <summary>
    /// Afterwards they get this much for each unit of the others' work. They report only once a round, so the rota, which
    /// counts wins, would starve them.
    /// </summary>
    private const double OriginsShare = 0.5;

    private readonly Designer designer;
    private readonly double costCeiling;
    private readonly WorkMeter meter;
    private readonly IHeuristic starter;
    private readonly OriginAnnealing? origins;

    /// <summary>The work that the moves on origins are owed.</summary>
    private double credit;
    private IBounder? served;
    private IHeuristic[] improvers;
    private Rota rota;

    public Portfolio(Designer designer, double costCeiling, WorkMeter meter)
    {
        (this.designer, this.costCeiling, this.meter) = (designer, costCeiling, meter);
        var problem = designer.Problem;
        starter = PeriodPlanning.Serves(problem) ? new PeriodPlanning(designer, meter)
            : SlopeScaling.Serves(problem) ? new SlopeScaling(designer, meter) : new GreedyProtection(designer, meter);
        origins = OriginAnnealing.Serves(problem) ? new OriginAnnealing(designer, meter) : null;
        credit = HeadStart * problem.Commodities.Length * problem.Links.Length * Math.Sqrt(problem.Scenarios.Length);
        improvers = Improvers(null);
        rota = new Rota(improvers.Length);
    }

    /// <summary>Where routes must be whole, this takes the jobs, and the other heuristics make drafts for it.</summary>
    public WholeRouteSearch? WholeRoutes { get; init; }

    /// <summary>Does one design job. There is no <paramref name="bounder"/> until the root is finished.</summary>
    public void Run(IBounder? bounder, Elite[] elites, Random random, double workLimit)
    {
        if (WholeRoutes is null)
            RunOnSplitFlows(bounder, elites, random, workLimit);
        else
            WholeRoutes.Run(elites, designer, drafts => RunOnSplitFlows(bounder, drafts, random, workLimit), random, workLimit);
    }

    private void RunOnSplitFlows(IBounder? bounder, Elite[] elites, Random random, double workLimit)
    {
        if (bounder != served)
        {
            (served, improvers) = (bounder, Improvers(bounder));
            rota = new Rota(improvers.Length);
        }

        designer.LeastCost = double.PositiveInfinity;
        if (origins is { HasGivenUp: false } && (credit > 0 || improvers.Length == 0))
        {
            var before = meter.Spent;
            origins.Run(elites, random, workLimit);
            credit -= meter.Spent - before;

            // Work that no other heuristic could have had is not held against them.
            credit = improvers.Length == 0 ? Math.Max(0, credit) : credit;
            if (elites.Length > 0 || double.IsFinite(designer.LeastCost))
                return;
        }

        if (elites.Length == 0 || improvers.Length == 0)
            starter.Run(elites, random, workLimit);
        if (improvers.Length == 0)
            return;
        var (next, started, known) = (rota.Next, meter.Spent, elites.Length > 0 ? elites[0].Cost : double.PositiveInfinity);
        designer.LeastCost = double.PositiveInfinity;
        improvers[next].Run(elites, random, workLimit);
        rota.Book(next, meter.Spent - started, hasWon: designer.LeastCost < known * (1 - Tolerances.OptimalGap));
        credit += OriginsShare * (meter.Spent - started);
    }

    /// <summary>The heuristics that serve the problem. Dives need the root's bounder.</summary>
    private IHeuristic[] Improvers(IBounder? bounder)
    {
        var dives = bounder is null ? null : new NeighbourhoodSearch(bounder, designer, costCeiling, meter);
        IHeuristic?[] all =
        [
            dives is not null && LinkLowering.Serves(designer.Problem) ? new LinkLowering(designer, meter, dives) : dives,
            bounder is null ? null : new Recombination(bounder, designer, meter),
            Annealing.Serves(designer.Problem) ? new Annealing(bounder, designer, meter) : null,
            starter as PeriodPlanning,
        ];
        return [.. all.OfType<IHeuristic>()];
    }
}
