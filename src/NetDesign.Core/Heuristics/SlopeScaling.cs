using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>
/// Gives a first design with no relaxation: route with a toll per unit in place of module costs, set each used link's toll
/// to what its load really cost per unit, and repeat.
/// </summary>
internal sealed class SlopeScaling(Designer designer, WorkMeter meter) : IHeuristic
{
    private const int Rounds = 8;

    /// <summary>Tolls steer only the flow that is paid for, so that must be all there is.</summary>
    public static bool Serves(Problem problem) => problem.HasOnePlainScenario;

    public void Run(Elite[] elites, Random random, double workLimit)
    {
        var problem = designer.Problem;
        var capacities = problem.TopCapacities;
        var tolls = Array.ConvertAll(
            problem.Staircases, stairs =>
                stairs.Top == 0 ? 0 : (0.7 + 0.6 * random.NextDouble()) * FirstToll(stairs, problem.TotalDemand));
        for (var round = 0; round < Rounds && designer.Route(capacities, tolls) is { } design && meter.Spent < workLimit; round++)
        {
            for (var link = 0; link < tolls.Length; link++)
            {
                if (design.Loads[link] > 0)
                    tolls[link] =
                        (tolls[link] + problem.Staircases[link].Cost(design.Design.Levels[link]) / design.Loads[link]) / 2;
            }
        }
    }

    private static double FirstToll(Staircase stairs, double totalDemand) =>
        stairs.Cost(1) / Math.Min(stairs.Capacity(1), totalDemand);
}
