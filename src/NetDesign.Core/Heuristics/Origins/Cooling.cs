namespace NetDesign.Heuristics;

/// <summary>
/// Says where and how hot the annealer works. A round cools the whole network once. Then it heats one small region after
/// another and keeps what comes of it only if that is hardly dearer, so that the luck of many regions adds up.
/// </summary>
internal sealed class Cooling(Corridors corridors, PlanAnnealer annealer)
{
    /// <summary>Heats are shares of what a link's first level costs: at the start of a cooling, and at its end.</summary>
    private const double FirstHeat = 0.3, LastHeat = 0.02;

    /// <summary>
    /// The share of a round that goes to regions. Moves that renew backups take so long that a round has too few of them to
    /// cool the whole network well, and regions showed no gain there.
    /// </summary>
    private const double RegionShare = 0.6;

    /// <summary>A region has at most this many nodes.</summary>
    private const double LargestRegion = 20;

    private readonly FlowPlan plan = annealer.Plan;

    /// <summary>The median, because a link with a prohibitive price would make the mean far too hot.</summary>
    private readonly double unit = Median(
        [.. corridors.ArcOf.Where(arc => arc >= 0).Select(arc => corridors.TariffOf(arc).Step).Where(step => step > 0).Order()]);

    private FlowPlan? kept;

    /// <summary>Anneals for about this much work, in short steps, and yields the work of each.</summary>
    public IEnumerable<double> Run(double length, Func<Random> random)
    {
        var (spent, whole) = (0.0, annealer.HasFailures ? length : (1 - RegionShare) * length);
        while (spent < whole)
        {
            annealer.Step(random().Next(corridors.Heads.Length), Heat(FirstHeat, spent / whole), random());
            yield return Spend();
        }

        if (spent >= length)
            yield break;
        (kept ??= new FlowPlan(corridors, plan.Rows())).CopyFrom(plan);
        while (spent < length)
        {
            // No one heat suits all regions, so it is drawn anew for each.
            var (arcs, firstHeat) = (DrawRegion(random()), FirstHeat * Math.Exp(2 * random().NextDouble() - 0.5));
            for (var step = 0; step < 2 * arcs.Length; step++)
            {
                annealer.Step(arcs[random().Next(arcs.Length)], Heat(firstHeat, step / (2.0 * arcs.Length)), random());
                yield return Spend();
            }

            // Early in the round, a slightly dearer plan may be kept too.
            var allowed = -unit * LastHeat * Math.Max(0, 1 - spent / length) * Math.Log(1 - random().NextDouble());
            var (loser, winner) = plan.Cost <= kept.Cost + allowed ? (kept, plan) : (plan, kept);
            loser.CopyFrom(winner);
        }

        double Spend()
        {
            var work = corridors.Steps.Take();
            spent += work;
            return work;
        }
    }

    private static double Median(double[] sorted) => sorted.Length > 0 ? sorted[sorted.Length / 2] : 0;

    private double Heat(double first, double progress) => unit * first * Math.Pow(LastHeat / first, progress);

    /// <summary>The arcs that leave a few nodes around a random one. Small regions are drawn more often.</summary>
    private int[] DrawRegion(Random random)
    {
        var size = 3 * Math.Pow(LargestRegion / 3, random.NextDouble());
        List<int> nodes = [corridors.Heads[random.Next(corridors.Heads.Length)]];
        for (var next = 0; next < nodes.Count && nodes.Count < size; next++)
        {
            var neighbours = corridors.ArcsFrom[nodes[next]].Select(arc => corridors.Heads[arc]);
            nodes.AddRange([.. neighbours.Except(nodes).Take((int)Math.Ceiling(size) - nodes.Count)]);
        }

        return [.. nodes.SelectMany(node => corridors.ArcsFrom[node])];
    }
}
