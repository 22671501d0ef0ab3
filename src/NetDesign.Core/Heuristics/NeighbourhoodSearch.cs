using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>
/// Walks from design to design by diving in neighbourhoods, and goes on in each job where it stopped in the last.
/// Slightly worse designs are accepted, so that the walk leaves local optima.
/// </summary>
internal sealed class NeighbourhoodSearch(IBounder bounder, Designer designer, double costCeiling, WorkMeter meter)
    : IHeuristic
{
    /// <summary>The share by which a step may raise the cost, on average. Adapting it to the walk showed no gain.</summary>
    private const double Heat = 0.001;

    /// <summary>The most noise that a dive adds to the fractions that it ranks links by.</summary>
    private const double Noise = 0.3;

    /// <summary>After this many steps with no new best design, the walk moves to one of the elites.</summary>
    private const int Patience = 300;

    private readonly Problem problem = designer.Problem;
    private readonly Dive dive = new(bounder, designer, meter);
    private Estimate? root;
    private Elite? current;

    // The relaxation with the current design held, where its dives start.
    private (Elite? Design, Estimate? Estimate) held;
    private double bestKnown = double.PositiveInfinity;
    private int sinceBest;

    public void Run(Elite[] elites, Random random, double workLimit)
    {
        var all = new Domain(problem.Staircases);
        if (root is null)
        {
            root = bounder.Relax(all, null, Effort.Dive, double.PositiveInfinity).Estimate;
            MoveTo(dive.Run(all.Clone(), root, costCeiling, Noise / 3, random));
        }

        if (root is null)
            return;
        if (elites.Length > 0 && elites[0].Cost < bestKnown)
            (current, bestKnown, sinceBest) = (elites[0], elites[0].Cost, 0);
        var neighbourhood = new Neighbourhood(problem, root, random);
        while (meter.Spent < workLimit && !meter.IsCancelled)
        {
            meter.Add(5 + 0.05 * all.Links);
            var other = elites.Length > 0 ? elites[random.Next(elites.Length)] : current;
            if (++sinceBest % Patience == 0)
                current = other;
            if (current is null)
            {
                MoveTo(dive.Run(all.Clone(), root, costCeiling, Noise, random));
                continue;
            }

            if (!ReferenceEquals(held.Design, current))
            {
                var holding = Neighbourhood.Holding(problem, current.Levels, Enumerable.Range(0, all.Links));
                held = (current, bounder.Relax(holding, (held.Estimate ?? root).Start, Effort.Trial, double.PositiveInfinity).Estimate);
            }

            var cutoff = current.Cost * (1 - Heat * Math.Log(1 - random.NextDouble()));
            var domain = neighbourhood.Around(current.Levels, other!.Levels);
            var design = dive.Run(domain, held.Estimate ?? root, cutoff, Noise * random.NextDouble(), random);
            if (design?.Cost < cutoff)
                MoveTo(design);
        }
    }

    private void MoveTo(CheckedDesign? design)
    {
        if (design is null)
            return;
        current = new Elite(design.Cost, design.Design.Levels);
        if (design.Cost < bestKnown)
            (bestKnown, sinceBest) = (design.Cost, 0);
    }
}
