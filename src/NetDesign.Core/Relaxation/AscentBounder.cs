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
    /// <summary>The root's ascents are shortened where together they would take more work than this.</summary>
    private const double MostRootWork = 3e6;

    /// <summary>With no more flows times links than this, a master settles a node about as soon as an ascent.</summary>
    private const long MostQuickColumns = 5000;

    /// <summary>A column seeds the master if it carried this share of its flow.</summary>
    private const double SeedShare = 0.005;

    /// <summary>With this many cuts on flows, a node's master takes as long as hundreds of ascents.</summary>
    private const int ManyFlowCuts = 50;

    /// <summary>A few bold passes from shortest paths, which also measure what a pass costs.</summary>
    private static readonly AscentPlan OpeningPlan = new(30, 0.5, 0.1);
    private static readonly AscentPlan SamplePlan = OpeningPlan with { Iterations = 60 };
    private static readonly AscentPlan[] RootPlans = [new(300, 0.5, 0.05), new(500, 0.1, 0.02), new(500, 0.02, 0.01)];
    private static readonly AscentPlan DivePlan = new(28, 0.1, 0.085);

    /// <summary>
    /// A shorter climb leaves a child more than one branching's gain behind; a longer one is not worth its nodes.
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

    /// <summary>Whether passes cost so much that the root's ascent was cut short.</summary>
    public bool RootWasShortened { get; private set; }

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
        var (multipliers, count) = (guide.Multipliers, model.PotentialCount);
        if (multipliers.Length == count + bounder.Cuts.Length)
            bounder.Root = new Multipliers(multipliers[..count], multipliers[count..]);
        return bounder;
    }

    /// <summary>
    /// Bounds the root without cuts, starting from shortest paths, and sets <see cref="Root"/> and the unit price.
    /// </summary>
    public Relaxed BoundRoot(Domain domain, double cutoff, Action<double> progress)
    {
        if (CutFamilies.Stated(model) is { Length: > 0 } stated)
            Cuts = stated;
        var (best, demand) = (StartFromShortestPaths(domain), Math.Max(model.Problem.TotalDemand, 1e-30));
        progress(best);
        var started = meter.Spent;
        var result = new Relaxed(best, ascent.Climb(domain, Root, OpeningPlan, cutoff));
        Root = Multipliers.Of(result.Estimate!);
        var affordable =
            MostRootWork * OpeningPlan.Iterations / (meter.Spent - started) / RootPlans.Sum(plan => plan.Iterations);
        RootWasShortened = affordable < 1;
        foreach (var plan in RootPlans)
        {
            progress(best);
            result = Climb(
                domain, Root, plan with { Iterations = (int)(plan.Iterations * Math.Clamp(affordable, 0.05, 1)) }, cutoff);
            (Root, best) = (Multipliers.Of(result.Estimate!), Math.Max(best, result.Bound));

            // Flow costs count a little, because they alone set the prices where capacity is free but scarce.
            UnitPrice = (result.Estimate!.Costs.Sum() + 0.1 * model.TypicalCost(best)) / demand;
        }

        return result with { Bound = best };
    }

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

    public Relaxed Climb(Domain domain, Multipliers start, AscentPlan plan, double cutoff, AscentRecord? record = null) =>
        Certify(domain, ascent.Climb(domain, start, plan, cutoff, record));

    public Relaxed Certify(Domain domain, Estimate estimate)
    {
        var certificate = Certify(domain, Multipliers.Of(estimate));
        return new Relaxed(certificate.Bound, estimate, certificate);
    }

    public RootGuide Describe(RootGuide guide) => guide with
    {
        Multipliers = [.. Root.Potentials, .. Root.CutPrices],
        UnitPrice = UnitPrice,
        Cuts = [.. Cuts.Select(cut => cut.Definition)],
    };

    public void Dispose()
    {
    }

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
        Root = new Multipliers(Array.ConvertAll(ShortestPathPotentials.Of(model, meter), potential => (float)potential), []);
        var bound = Certify(domain, Root).Bound;
        UnitPrice = model.TypicalCost(bound) / Math.Max(model.Problem.TotalDemand, 1e-30);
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
