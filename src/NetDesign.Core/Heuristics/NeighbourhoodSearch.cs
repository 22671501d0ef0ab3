using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>
/// Walks from design to design. Each step frees a few links of the current one, holds the others at least at their level,
/// and dives again. Slightly worse designs are accepted, so that the walk leaves local optima.
/// </summary>
internal sealed class NeighbourhoodSearch(IBounder bounder, DesignPricer pricer, WorkMeter meter)
{
    private static readonly double Temperature = Tune.Get("temp", 0.001);
    private static readonly double Noise = Tune.Get("noise", 0.3);
    private static readonly double Force = Tune.Get("force", 0.5);
    private static readonly int MaxNodes = Tune.Int("maxnodes", 5);
    private static readonly int Restart = Tune.Int("restart", 300);

    private readonly FlowModel model = bounder.Model;
    private readonly Dive dive = new(bounder, pricer, meter);
    private Estimate? rootEstimate;
    private Elite? current;
    private double bestKnown = double.PositiveInfinity;
    private int sinceBest;
    public static int[] Tries = new int[4], Wins = new int[4], Accepts = new int[4];
    public static double[] Works = new double[4];

    public void Run(Elite[] elites, Random random, double workLimit)
    {
        var all = new Domain(model.Stairs);
        if (rootEstimate is null)
        {
            rootEstimate = bounder.Probe(all, null, double.PositiveInfinity);
            Consider(dive.Run(all.Clone(), rootEstimate, model.CostCeiling(), 0.1, random));
        }

        if (elites.Length > 0 && elites[0].Cost < bestKnown)
            (current, bestKnown, sinceBest) = (elites[0], elites[0].Cost, 0);
        while (meter.Spent < workLimit && !meter.IsCancelled && rootEstimate is not null)
        {
            if (++sinceBest % Restart == 0 && elites.Length > 0)
                current = elites[random.Next(elites.Length)];
            var domain = all.Clone();
            var kind = random.NextDouble() is var u && u < Tune.Get("k0", 0.6) ? 0 : u < Tune.Get("k1", 0.8) ? 1 : u < Tune.Get("k2", 0.95) ? 2 : 3;
            var (before, bestBefore, curBefore) = (meter.Spent, bestKnown, current);
            if (current is not null)
                Restrict(domain, current.Levels, elites, kind, random);
            var cutoff = current is null ? model.CostCeiling() : current.Cost * (1 - Temperature * Math.Log(1 - random.NextDouble()));
            if (dive.Run(domain, rootEstimate, cutoff, Noise * random.NextDouble(), random) is { } design && design.Cost < cutoff)
                Consider(design);
            Tries[kind]++; Works[kind] += meter.Spent - before; Wins[kind] += bestKnown < bestBefore ? 1 : 0; Accepts[kind] += current?.Cost < curBefore?.Cost ? 1 : 0;
        }
    }

    private void Consider(CheckedDesign? design)
    {
        if (design is null)
            return;
        current = new Elite(design.Cost, design.Design.Levels);
        if (design.Cost < bestKnown)
            (bestKnown, sinceBest) = (design.Cost, 0);
    }

    private void Restrict(Domain domain, int[] levels, Elite[] elites, int kind, Random random)
    {
        int[] used = [.. Enumerable.Range(0, levels.Length).Where(link => levels[link] > 0)];
        if (used.Length == 0)
            return;
        var region = Region(used, random.Next(2, MaxNodes + 1), random);
        var share = 0.1 + 0.3 * random.NextDouble();
        var other = elites.Length > 0 ? elites[random.Next(elites.Length)].Levels : levels;
        var freed = new List<int>();
        foreach (var link in used)
        {
            var free = kind switch
            {
                0 => region[model.Links[link].From] || region[model.Links[link].To],
                1 => random.NextDouble() < share,
                2 => random.NextDouble() < 2 * share * (1 - rootEstimate!.Capacities[link] / model.Stairs[link].Capacity(levels[link])),
                _ => other[link] < levels[link] || random.NextDouble() < 0.1,
            };
            if (free)
                freed.Add(link);
            else
                domain.Exclude(domain.Below(link, levels[link]));
        }

        if (freed.Count > 0 && random.NextDouble() < Force && freed[random.Next(freed.Count)] is var lowered)
            domain.Exclude(domain.Above(lowered, levels[lowered] - 1));
    }

    /// <summary>A few nodes that used links join.</summary>
    private bool[] Region(int[] used, int size, Random random)
    {
        var region = new bool[model.Nodes];
        var seed = model.Links[used[random.Next(used.Length)]];
        region[random.Next(2) == 0 ? seed.From : seed.To] = true;
        for (var count = 1; count < size; count++)
        {
            var border = Array.FindAll(used, link => region[model.Links[link].From] != region[model.Links[link].To]);
            if (border.Length == 0)
                break;
            var next = model.Links[border[random.Next(border.Length)]];
            region[next.From] = region[next.To] = true;
        }

        return region;
    }
}
