using NetDesign.Relaxation.Ascent;
using NetDesign.Relaxation.Cuts;
using NetDesign.Relaxation.Master;

namespace NetDesign.Relaxation;

/// <summary>Bounds by ascent, and where that cannot decide a node, by price-and-cut on a master that the ascent seeds.</summary>
internal sealed class AscentBounder(FlowModel model, WorkMeter meter) : IBounder
{
    private static AscentPlan P(string n, int i, double s, int p, double a, double b) => new(Tune.Int(n + "i", i), Tune.Get(n + "s", s), Tune.Int(n + "p", p), Tune.Get(n + "a", a), Tune.Get(n + "b", b));
    private static readonly AscentPlan RootPlan = P("root", 2000, 0.1, 20, 0.1, 0.002);
    private static readonly AscentPlan ProbePlan = P("probe", 40, 0.002, 10, 0.1, 0.05);
    private static readonly AscentPlan ChildPlan = P("child", 100, 0.002, 10, 0.1, 0.02);
    private static readonly AscentPlan ColdPlan = P("cold", 300, 0.004, 10, 0.1, 0.02);
    private static readonly AscentPlan PolishPlan = P("polish", 3000, 0.001, 50, 0.02, 0.001);
    private static readonly AscentPlan SeedPlan = P("seed", 1000, 0.0001, 50, 0.01, 0.001);

    /// <summary>A column seeds the master if it carried this share of its flow during the last ascent.</summary>
    private static readonly double SeedShare = Tune.Get("share", 0.005);

    private readonly VolumeAscent ascent = VolumeAscent.Create(model, meter);
    private readonly CutPrices noCuts = new(model.Links.Length);
    private readonly double[] potentials = new double[model.PotentialCount];

    public FlowModel Model => model;

    public Certifier Certifier { get; } = new(model, meter);

    /// <summary>Where an ascent starts when it has no better place.</summary>
    public float[] RootPotentials { get; set; } = [];

    /// <summary>Bounds the root, starting from shortest paths.</summary>
    public Bounded BoundRoot(Domain domain, double cutoff)
    {
        var start = Array.ConvertAll(ShortestPathPotentials.Of(model, meter), potential => (float)potential);
        return Certify(domain, ascent.Climb(domain, start, RootPlan, cutoff));
    }

    public Estimate? Probe(Domain domain, Estimate? start, double cutoff) => Climb(domain, start, ProbePlan, cutoff);

    public Bounded Bound(Domain domain, Estimate? start, double cutoff) => Certify(domain, Climb(domain, start, ChildPlan, cutoff));

    public Bounded Settle(Domain domain, Estimate? start, double cutoff) => Settle(domain, start, cutoff, thorough: false, null);

    /// <param name="domain">What to bound.</param>
    /// <param name="start">Where to start.</param>
    /// <param name="cutoff">The bound that is enough.</param>
    /// <param name="thorough">Climb much longer first, which pays for a master as large as a root's.</param>
    /// <param name="progress">Hears each better bound.</param>
    public Bounded Settle(Domain domain, Estimate? start, double cutoff, bool thorough, Action<double>? progress)
    {
        var record = new FlowRecord(model);
        var polished = Climb(domain, start, thorough ? PolishPlan : ColdPlan, cutoff);
        var seeded = Certify(domain, ascent.Climb(domain, polished.Potentials!, thorough ? SeedPlan : ChildPlan with { Step = 0.0005 }, cutoff, record));
        progress?.Invoke(seeded.Bound);
        if (seeded.Bound >= cutoff || meter.IsCancelled)
            return seeded;
        var master = new RestrictedMaster(model, new MasterStyle(), [.. potentials], model.TypicalCost(seeded.Bound));
        using var simplex = new PriceAndCut(master, Certifier, null, meter);
        foreach (var (arc, level, flow) in record.ColumnsAbove(SeedShare).Where(column => domain.Allows(column.Arc >> 1, column.Level)))
            master.AddFlow(master.AddLevel(arc >> 1, level).Block, arc, flow);
        var (bound, estimate) = simplex.Solve(domain, cutoff, new SimplexPlan { Exact = true, Progress = progress });

        // Ascents climb better from their own potentials than from a vertex.
        return new Bounded(Math.Max(bound, seeded.Bound), estimate is null ? null : estimate with { Potentials = seeded.Estimate!.Potentials, Modes = null, Basis = null });
    }

    public void Dispose()
    {
    }

    private Estimate Climb(Domain domain, Estimate? start, AscentPlan plan, double cutoff) => start?.Potentials is { } warm
        ? ascent.Climb(domain, warm, plan, cutoff)
        : ascent.Climb(domain, RootPotentials, plan.Iterations > ColdPlan.Iterations ? plan : ColdPlan, cutoff);

    private Bounded Certify(Domain domain, Estimate estimate)
    {
        for (var index = 0; index < potentials.Length; index++)
            potentials[index] = estimate.Potentials![index];
        return new Bounded(Certifier.Certify(domain, potentials, noCuts), estimate);
    }
}
