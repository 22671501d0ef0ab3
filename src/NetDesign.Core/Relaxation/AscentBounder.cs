using NetDesign.Jobs;
using NetDesign.Relaxation.Ascent;
using NetDesign.Relaxation.Cuts;
using NetDesign.Relaxation.Master;

namespace NetDesign.Relaxation;

/// <summary>
/// Bounds by ascent, and where that cannot decide a node, by price-and-cut on a master that the ascent seeds.
/// </summary>
internal sealed class AscentBounder(FlowModel model, WorkMeter meter) : IBounder
{
    /// <summary>The root's climbs are shortened where a pass takes more work than this, but only to the least pace.</summary>
    private const double MostPassWork = 2500, LeastPace = 0.3;

    /// <summary>With no more flows times links than this, a master settles a node about as soon as an ascent.</summary>
    private const long MostQuickColumns = 5000;

    /// <summary>A column seeds the master if it carried this share of its flow.</summary>
    private const double SeedShare = 0.005;

    /// <summary>With this many cuts on flows, a node's master takes as long as hundreds of ascents.</summary>
    private const int ManyFlowCuts = 50;

    /// <summary>
    /// Steps are scaled to the price of a whole path of up to this many links. Larger ones would make all flows rush from
    /// link to link together, so on longer paths they shrink in proportion.
    /// </summary>
    private const double FewHops = 4;

    /// <summary>A root that starts where another ended takes its first steps this much shorter, so as not to undo it.</summary>
    private const double JoinedStepShare = 0.25;

    /// <summary>The share by which a climb must raise the bound to be repeated.</summary>
    private const double LeastRepeatGain = 0.004;

    /// <summary>A few bold passes from shortest paths, which also measure what a pass costs.</summary>
    private static readonly AscentPlan OpeningPlan = new(30, 0.5, 0.1);
    private static readonly AscentPlan SamplePlan = OpeningPlan with { Iterations = 60 };
    private static readonly AscentPlan[] RootPlans = [new(300, 0.5, 0.05), new(500, 0.1, 0.02), new(500, 0.02, 0.01)];
    private static readonly AscentPlan DivePlan = new(28, 0.1, 0.085);

    /// <summary>
    /// A shorter climb leaves a child more than one branching's gain behind; a longer one is not worth its nodes,
    /// not even for a child near the cutoff.
    /// </summary>
    private static readonly AscentPlan ChildPlan = new(90, 0.1, 0.047);

    /// <summary>For a node without a warm start, which begins at the root's multipliers.</summary>
    private static readonly AscentPlan ColdPlan = new(300, 0.1, 0.025);

    private static readonly AscentPlan RefiningPlan = new(300, 0.02, 0.02, Blur: 0.003);

    /// <summary>Ascents before a node's master is seeded. The last one's flows are the seed.</summary>
    private static readonly AscentPlan[] SeedPlans = [ColdPlan, new(300, 0.01, 0.02)];

    /// <summary>The same for the root, whose master is large enough to repay a much longer climb.</summary>
    private static readonly AscentPlan[] RootSeedPlans =
        [new(3000, 0.03, 0.005), new(3000, 0.003, 0.005), new(2000, 0.002, 0.005)];

    private readonly VolumeAscent ascent = VolumeAscent.Create(model, meter);
    private readonly Certifier certifier = new(model, meter);
    private readonly CutPrices cutPrices = new(model.Links.Length);
    private readonly double[] potentials = new double[model.PotentialCount];

    /// <summary>The demand by which a cost is divided to give the unit price. It counts more where paths are long.</summary>
    private double demand;

    public FlowModel Model => model;

    /// <summary>Where an ascent starts when it has no better place.</summary>
    public Multipliers Root { get; set; } = new(new float[model.PotentialCount], []);

    /// <summary>
    /// One large master can take as long as thousands of nodes, and hold up the end of a search. Many cuts on flows slow
    /// it too. And it has no oriented linking, so on two-way links its optimum lies far from the ascent's seed.
    /// </summary>
    public bool Refines => (model.Groups is not null && model.Links.Any(link => link.IsTwoWay))
        || (long)model.Flows.Length * model.Links.Length > MostQuickColumns
        || Cuts.Count(cut => cut.HasFlows) >= ManyFlowCuts;

    /// <summary>The work of one pass, as the root's first climb measured it.</summary>
    public double PassWork { get; private set; }

    /// <summary>Whether passes cost so much that the root's climbs are cut short.</summary>
    public bool RootWasShortened => PassWork > MostPassWork;

    public double UnitPrice { get => ascent.UnitPrice; set => ascent.UnitPrice = value; }

    /// <summary>The cuts, in the order of an estimate's cut prices.</summary>
    public Cut[] Cuts
    {
        get;
        set => ascent.SetCuts(field = value);
    } = [];

    /// <summary>The bounder that a guide describes.</summary>
    public static AscentBounder From(RootGuide guide, FlowModel model, WorkMeter meter)
    {
        var bounder = new AscentBounder(model, meter) { UnitPrice = guide.UnitPrice };
        bounder.Cuts = CutFamilies.Build(model, guide.Cuts);

        // Rows are copied one by one, because a checkpoint from a build without ties has shorter ones.
        var count = Math.Max(0, guide.Multipliers.Length - bounder.Cuts.Length);
        var stride = count / Math.Max(1, model.Nodes);
        for (var node = 0; node < model.Nodes; node++)
            guide.Multipliers.AsSpan(node * stride, Math.Min(stride, model.Stride)).CopyTo(bounder.Root.Potentials.AsSpan(node * model.Stride));
        bounder.Root = bounder.Root with { CutPrices = guide.Multipliers[count..] };
        return bounder;
    }

    /// <summary>
    /// Bounds the root without cuts, and sets <see cref="Root"/> and the unit price. It starts from shortest paths, or where
    /// an ascent with the flows <paramref name="joined"/> by origin has ended.
    /// </summary>
    public Relaxed BoundRoot(Domain domain, double cutoff, Action<double> progress, AscentBounder? joined = null)
    {
        if (CutFamilies.Stated(model) is { Length: > 0 } stated)
            Cuts = stated;
        var best = StartFromShortestPaths(domain);
        if (joined is not null)
            (Root, UnitPrice) = (joined.SplitRoot(model), JoinedStepShare * joined.UnitPrice);
        progress(best);
        var started = meter.Spent;
        var result = new Relaxed(best, ascent.Climb(domain, Root, OpeningPlan, cutoff));
        Root = Multipliers.Of(result.Estimate!);
        PassWork = (meter.Spent - started) / OpeningPlan.Iterations;
        for (var stage = 0; stage < RootPlans.Length; stage++)
        {
            progress(best);
            result = Climb(domain, Root, Paced(RootPlans[stage]), cutoff);

            // A shortened climb ends far from the top, so the middle one is repeated for as long as it gains.
            if (RootWasShortened && stage == 1 && result.Bound < cutoff && result.Bound - best > LeastRepeatGain * Math.Abs(best))
                stage--;
            (Root, best) = (Multipliers.Of(result.Estimate!), Math.Max(best, result.Bound));
            if (meter.IsCancelled)
                break;

            // Flow costs count a little, because they alone set the prices where capacity is free but scarce. After steps
            // that were too long, the fractional design costs far more than the bound, and must not make them longer still.
            UnitPrice = (Math.Min(result.Estimate!.Costs.Sum(), model.TypicalCost(best)) + 0.1 * model.TypicalCost(best)) / demand;
        }

        return result with { Bound = best };
    }

    /// <summary>A plan for the root, shortened where passes are slow.</summary>
    public AscentPlan Paced(AscentPlan plan) =>
        plan with { Iterations = (int)(plan.Iterations * Math.Clamp(MostPassWork / PassWork, LeastPace, 1)) };

    /// <summary>The work of a short climb from shortest paths, by which ways of pricing can be compared.</summary>
    public double SampleWork(Domain domain)
    {
        StartFromShortestPaths(domain);
        var started = meter.Spent;
        ascent.Climb(domain, Root, SamplePlan, double.PositiveInfinity);
        return meter.Spent - started;
    }

    public Relaxed Relax(Domain domain, WarmStart? start, Effort effort, double cutoff)
    {
        var from = start as Multipliers ?? Root;
        var plan = start is not Multipliers ? ColdPlan : effort == Effort.Dive ? DivePlan : ChildPlan;
        return effort switch
        {
            Effort.Node => Climb(domain, from, plan, cutoff),
            Effort.Fine => Refine(domain, from, cutoff),
            >= Effort.Exact => SolveLp(domain, from, cutoff, SeedPlans, null),
            _ => new Relaxed(double.NegativeInfinity, ascent.Climb(domain, from, plan, cutoff)),
        };
    }

    public Relaxed SolveRootLp(Domain domain, double cutoff, Action<double> progress) =>
        SolveLp(domain, Root, cutoff, RootSeedPlans, progress);

    public Relaxed Climb(Domain domain, Multipliers start, AscentPlan plan, double cutoff, AscentRecord? record = null)
    {
        var relaxed = Certify(domain, ascent.Climb(domain, start, plan, cutoff, record));
        if (relaxed.Bound >= cutoff || relaxed.Estimate!.Value < cutoff)
            return relaxed;

        // Single precision saw the cutoff reached where it is not. A climb that stopped so early has no average to branch
        // on, and the node would go to simplex for seconds. So it goes on, to a goal that allows for the error.
        var goal = cutoff + 3 * (relaxed.Estimate.Value - relaxed.Bound);
        return Certify(domain, ascent.Climb(domain, Multipliers.Of(relaxed.Estimate), plan, goal, record)).AtLeast(relaxed.Bound);
    }

    public Relaxed Certify(Domain domain, Estimate estimate)
    {
        var certificate = Certify(domain, Multipliers.Of(estimate));
        return new Relaxed(certificate.Bound, estimate, certificate);
    }

    public WarmStart StartAt(float[] bulk, float[] remainder) => new Multipliers(bulk, remainder);

    public RootGuide Describe(RootGuide guide) => guide with
    {
        Multipliers = [.. Root.Potentials, .. Root.CutPrices],
        UnitPrice = UnitPrice,
        Cuts = [.. Cuts.Select(cut => cut.Definition)],
    };

    public void Dispose()
    {
    }

    private Multipliers SplitRoot(FlowModel split) => new(OriginPotentials.Split(model, Root.Potentials, split), []);

    private Certificate Certify(Domain domain, Multipliers point)
    {
        for (var index = 0; index < potentials.Length; index++)
            potentials[index] = point.Potentials[index];
        cutPrices.Clear();
        foreach (var (cut, price) in Cuts.Zip(point.CutPrices))
            cutPrices.Add(cut, price);
        return certifier.Certify(domain, potentials, cutPrices);
    }

    /// <summary>Sets <see cref="Root"/> to the potentials of shortest paths, and returns their bound.</summary>
    private double StartFromShortestPaths(Domain domain)
    {
        var shortest = ShortestPathPotentials.Of(model, meter, out var meanHops);
        demand = Math.Max(model.Problem.TotalDemand, 1e-30) * Math.Max(1, meanHops / FewHops);
        Root = new Multipliers(Array.ConvertAll(shortest, potential => (float)potential), []);
        var bound = Certify(domain, Root).Bound;
        UnitPrice = model.TypicalCost(bound) / demand;
        return bound;
    }

    private Relaxed Refine(Domain domain, Multipliers start, double cutoff)
    {
        // Where the lowest levels alone cost enough, an ascent would only creep towards potentials of zero.
        var bare = Certify(domain, new Multipliers(new float[model.PotentialCount], [])).Bound;
        return bare >= cutoff ? new Relaxed(bare) : Climb(domain, start, RefiningPlan, cutoff).AtLeast(bare);
    }

    private Relaxed SolveLp(Domain domain, Multipliers start, double cutoff, AscentPlan[] plans, Action<double>? progress)
    {
        foreach (var plan in plans[..^1])
            start = Multipliers.Of(ascent.Climb(domain, start, plan, cutoff));
        var record = new AscentRecord(model, withFlows: true);
        var seeded = Climb(domain, start, plans[^1], cutoff, record);
        progress?.Invoke(seeded.Bound);
        if (seeded.Bound >= cutoff || meter.IsCancelled)
            return seeded;
        var master = new RestrictedMaster(model, new MasterStyle(), [.. potentials], model.TypicalCost(seeded.Bound));
        using var simplex = new PriceAndCut(master, certifier, null, meter);
        foreach (var (arc, level, flow) in record.ColumnsAbove(SeedShare).Where(column => domain.Allows(column.Arc >> 1, column.Level)))
            master.AddFlow(master.AddLevel(arc >> 1, level).Block, arc, flow);
        foreach (var (cut, _) in Cuts.Zip(Multipliers.Of(seeded.Estimate!).CutPrices).Where(priced => priced.Second > 0))
            master.AddCut(cut);
        var solved = simplex.Solve(domain, cutoff, new SimplexPlan { Exact = true, Progress = progress }).AtLeast(seeded.Bound);

        // Later ascents climb better from an ascent's multipliers than from a vertex.
        return solved.Estimate is { } vertex
            ? solved with { Estimate = vertex with { Start = seeded.Estimate!.Start, Modes = null } }
            : solved;
    }
}
