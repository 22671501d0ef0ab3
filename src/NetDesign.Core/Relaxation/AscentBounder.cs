using NetDesign.Relaxation.Ascent;
using NetDesign.Relaxation.Cuts;
using NetDesign.Relaxation.Master;

namespace NetDesign.Relaxation;

/// <summary>Bounds by ascent, and where that cannot decide a node, by price-and-cut on a master that the ascent seeds.</summary>
internal sealed class AscentBounder(FlowModel model, WorkMeter meter) : IBounder
{
    private static AscentPlan P(string n, int i, double s, double a) => new(Tune.Int(n + "i", i), Tune.Get(n + "s", s), Tune.Get(n + "a", a));
    private static readonly AscentPlan[] RootPlans = [P("r1", 300, 0.5, 0.05), P("r2", 500, 0.1, 0.02), P("r3", 500, 0.02, 0.01)];
    private static readonly AscentPlan[] PolishPlans = [P("p1", 3000, 0.03, 0.005), P("p2", 3000, 0.003, 0.005)];
    private static readonly AscentPlan ProbePlan = P("probe", 40, 0.1, 0.066);
    private static readonly AscentPlan ChildPlan = P("child", 100, 0.1, 0.045);
    private static readonly AscentPlan ColdPlan = P("cold", 300, 0.1, 0.025);
    private static readonly AscentPlan SeedPlan = P("seed", 300, 0.01, 0.02);

    /// <summary>A column seeds the master if it carried this share of its flow during the last ascent.</summary>
    private static readonly double SeedShare = Tune.Get("share", 0.005);

    private readonly VolumeAscent ascent = VolumeAscent.Create(model, meter);
    private readonly CutPrices noCuts = new(model.Links.Length);
    private readonly double[] potentials = new double[model.PotentialCount];

    public FlowModel Model => model;

    public Certifier Certifier { get; } = new(model, meter);

    /// <summary>Where an ascent starts when it has no better place.</summary>
    public float[] RootPotentials { get; set; } = [];

    public double UnitPrice { get => ascent.UnitPrice; set => ascent.UnitPrice = value; }

    /// <summary>Bounds the root, starting from shortest paths, and sets the root's potentials and the unit price.</summary>
    public Bounded BoundRoot(Domain domain, double cutoff, Action<double> progress)
    {
        RootPotentials = Array.ConvertAll(ShortestPathPotentials.Of(model, meter), potential => (float)potential);
        var result = Certify(domain, new Estimate(0, [], [], RootPotentials));
        var demand = Math.Max(model.Network.TotalDemand, 1e-30);
        UnitPrice = model.TypicalCost(result.Bound) / demand;
        var best = result.Bound;
        foreach (var plan in RootPlans)
        {
            progress(best);
            result = Certify(domain, ascent.Climb(domain, RootPotentials, plan, cutoff));
            (RootPotentials, best) = (result.Estimate!.Potentials!, Math.Max(best, result.Bound));

            // Flow costs count a little, because they alone set the prices where capacity is free but scarce.
            UnitPrice = (result.Estimate.Costs.Sum() + 0.1 * model.TypicalCost(result.Bound)) / demand;
            Tune.Log($"  root {result.Bound:F2} cap share {result.Estimate.Costs.Sum() / result.Bound:F2}");
        }

        return result with { Bound = best };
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
        foreach (var plan in thorough ? PolishPlans : [ColdPlan])
            start = Climb(domain, start, plan, cutoff);
        var seeded = Certify(domain, ascent.Climb(domain, start!.Potentials!, thorough ? P("tseed", 2000, 0.002, 0.005) : SeedPlan, cutoff, record));
        Tune.Log($"  seeded {seeded.Bound:F3}");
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
