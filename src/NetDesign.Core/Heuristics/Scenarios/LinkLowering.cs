using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>
/// Lowers the links of a design one at a time, dearest first, while every scenario still fits. It goes on in each job
/// where it stopped in the last. As a heuristic, it spends up to half of a job on the newest best design, and leaves the
/// rest to <paramref name="next"/>.
/// </summary>
internal sealed class LinkLowering(Designer designer, WorkMeter meter, IHeuristic? next = null)
    : IHeuristic
{
    private readonly Staircase[] stairs = designer.Problem.Staircases;
    private readonly Queue<int> waiting = [];
    private int[] levels = [];
    private double cheapestSeen = double.PositiveInfinity;

    /// <summary>It can lower any design, but adds nothing where the annealing makes the same move without an LP.</summary>
    public static bool Serves(Problem problem) => !Annealing.Serves(problem);

    public bool IsDone => waiting.Count == 0;

    public void Run(Elite[] elites, Random random, double workLimit)
    {
        if (elites is [var best, ..] && best.Cost < cheapestSeen)
        {
            cheapestSeen = best.Cost;
            Begin(best.Levels, random);
        }

        Continue((meter.Spent + workLimit) / 2);
        next?.Run(elites, random, workLimit);
    }

    public void Begin(int[] start, Random random)
    {
        levels = [.. start];
        waiting.Clear();
        foreach (var link in Enumerable.Range(0, levels.Length)
            .OrderByDescending(link => stairs[link].Cost(levels[link]) * (0.5 + random.NextDouble())))
            waiting.Enqueue(link);
    }

    /// <summary>
    /// Tries each link one level lower, and if that fits, lower still. A link that gave way is tried again later.
    /// </summary>
    public void Continue(double workLimit)
    {
        var changed = false;
        while (meter.Spent < workLimit && !meter.IsCancelled && waiting.TryDequeue(out var link))
        {
            var (level, lowest) = (levels[link], stairs[link].Lowest);
            if (level == lowest || !TryLevel(link, level - 1))
                continue;

            // A link that gave way once may be needless, or far too large.
            var lower = level - level / 8;
            if (level - 1 > lowest && !TryLevel(link, lowest) && lowest < lower && lower < level - 1)
                TryLevel(link, lower);
            waiting.Enqueue(link);
            changed = true;
        }

        if (changed && designer.Build(levels) is { } design)
            cheapestSeen = Math.Min(cheapestSeen, design.Cost);
    }

    private bool TryLevel(int link, int level)
    {
        var before = designer.Router.Work;
        double[] capacities = [.. stairs.Select((own, other) => own.Capacity(other == link ? level : levels[other]))];
        var fits = !designer.Router.Refute(capacities, meter.Cancellation).Any() && !meter.IsCancelled;
        meter.Add(1 + designer.Router.Work - before);
        levels[link] = fits ? level : levels[link];
        return fits;
    }
}
