namespace NetDesign.Search;

/// <summary>
/// Estimates the search nodes that a proof still needs, from the bounds of the open nodes. It assumes that the best design
/// stays the best. A node whose bound is a share x of the way from the cutoff down to the root's bound is taken to need
/// <code>size(x) = 2 + 8 (exp(g x) - 1)</code>
/// more nodes. The root is such a node too, with x = 1, and its tree is what has been evaluated and what is still open:
/// <code>size(1) = evaluated + sum over open nodes of size(x)</code>
/// That equation gives the growth g, and with it the sum.
/// </summary>
internal sealed class RemainingWork(double rootBound, double cutoff)
{
    private const int Bins = 256;

    /// <summary>
    /// Small subtrees grow faster than large ones. This factor was fitted to trees that were searched to the end.
    /// </summary>
    private const double SmallTreeFactor = 8;

    /// <summary>
    /// Proofs take about this share of the time that the count suggests: designs improve, and get less effort near the end.
    /// </summary>
    private const double TimeShare = 0.6;

    /// <summary>A smaller tree tells nothing about its growth.</summary>
    private const int LeastEvaluated = 30;

    /// <summary>A growth beyond this means that branching has hardly moved the bound yet.</summary>
    private const double MostGrowth = 100;

    private readonly long[] counts = new long[Bins];

    public void Add(double bound, long nodes = 1)
    {
        if (bound < cutoff)
            counts[(int)Math.Clamp((cutoff - bound) / (cutoff - rootBound) * Bins, 0, Bins - 1)] += nodes;
    }

    /// <summary>Null where there is no estimate.</summary>
    public double? Nodes(long evaluated)
    {
        if (!double.IsFinite(cutoff) || !(cutoff > rootBound) || evaluated < LeastEvaluated || !Explains(MostGrowth))
            return null;
        var (low, high) = (0.0, MostGrowth);
        while (high - low > 1e-6)
            (low, high) = (low + high) / 2 is var middle && Explains(middle) ? (low, middle) : (middle, high);
        return Open(high);

        bool Explains(double growth) => Size(1, growth) >= evaluated + Open(growth);
    }

    /// <summary>The same in the time of one worker, from what the nodes so far took with the search for designs.</summary>
    public double? WorkerSeconds(long evaluated, double workerSeconds, long work, long rootWork) =>
        TimeShare * Nodes(evaluated) * workerSeconds * Math.Max(0, work - rootWork) / Math.Max(1, work) / evaluated;

    private static double Size(double share, double growth) =>
        Scheduler.NodesPerExpansion + SmallTreeFactor * (Math.Exp(growth * share) - 1);

    private double Open(double growth) => counts.Select((count, bin) => count * Size((bin + 0.5) / Bins, growth)).Sum();
}
