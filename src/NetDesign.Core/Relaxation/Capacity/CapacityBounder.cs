using NetDesign.Jobs;
using NetDesign.Lp;
using NetDesign.Relaxation.Cuts;
using NetDesign.Relaxation.Master;
using NetDesign.Routing;

namespace NetDesign.Relaxation.Capacity;

/// <summary>
/// Bounds a network with scenarios by cuts on a <see cref="CapacityMaster"/>. A scenario enters only through the cuts
/// that a solution violates. A whole solution is always routed in every scenario, so the search stays exact. Every
/// bound comes from the certifier, on a model without flows.
/// </summary>
internal sealed class CapacityBounder : IBounder
{
    /// <summary>Below the root, each kind of search for new cuts may take this share of a worker's effort.</summary>
    private const double CutsetShare = 0.1, MetricShare = 0.05;

    /// <summary>
    /// The work of the root and of its search for sums, and the rounds in a row that may hardly raise its bound.
    /// </summary>
    private const double RootWork = 6e6, SumWork = 1e4, MostStalls = 6;

    /// <summary>
    /// The root calls the ascent where flow is this share of the cost, and while its cut is violated by that share.
    /// </summary>
    private const double LeastFlowShare = 0.1, LeastClimbGain = 0.001;

    private const int RoundsPerClimb = 4, MostClimbs = 12;

    /// <summary>How many of its cuts the root hands to other workers.</summary>
    private const int MostShared = 600;

    /// <summary>
    /// However whole solutions are refuted, one solve ends after this many rounds, and leaves the rest to branching.
    /// </summary>
    private const int MostRounds = 400;

    /// <summary>
    /// The pivots after which a split is judged, and those for each link after which simplex is taken to cycle.
    /// </summary>
    private const int TrialPivots = 25, PivotsPerLink = 300;

    private readonly FlowModel model;
    private readonly Router router;
    private readonly WorkMeter meter;
    private readonly Action<int[]> found;
    private readonly LevelPoint point;
    private readonly ScenarioSeparator separator;
    private readonly CapacityMaster master;
    private readonly Certifier certifier;
    private readonly CutPrices prices;
    private readonly double[] noPotentials;

    /// <summary>Priced at 1, it adds the least cost of flow to a certified bound.</summary>
    private readonly Cut leastFlowCost;

    private double cutsetWork, metricWork;
    private int climbsLeft = MostClimbs;

    /// <param name="router">Routes the network's scenarios.</param>
    /// <param name="cuts">Cuts to start with.</param>
    /// <param name="meter">Counts the work.</param>
    /// <param name="found">Hears of levels that fit in every scenario.</param>
    public CapacityBounder(Router router, CutDefinition[] cuts, WorkMeter meter, Action<int[]> found)
    {
        (model, this.router, this.meter, this.found) = (FlowModel.WithoutFlows(router.Problem), router, meter, found);
        point = new LevelPoint(model.Stairs);
        separator = new ScenarioSeparator(model, router, point, meter);
        (certifier, prices, noPotentials) =
            (new Certifier(model, meter), new CutPrices(model.Links.Length), new double[model.PotentialCount]);
        leastFlowCost = new Cut(new MetricDefinition(0, [], [], WithCosts: true), separator.LeastFlowCost, [], []);
        master = new CapacityMaster(model.Stairs, separator.Pool, meter);
        if (BudgetFamily.CutOf(model) is { } budget)
            separator.Pool.Add(LevelCut.OfBudget(model.Problem, budget));
        foreach (var cut in cuts.Select(separator.Build).OfType<LevelCut>())
            separator.Pool.Add(cut);
    }

    /// <summary>A trial is a few pivots, and far cheaper than a node.</summary>
    public int ReliableObservations => 8;

    /// <summary>Whether disposing of the bounder disposes of its router too.</summary>
    public bool OwnsRouter { get; init; }

    /// <summary>The bound of the last prices.</summary>
    private double Certified => certifier.Latest!.Bound;

    private int MostPivots => PivotsPerLink * (10 + model.Links.Length);

    /// <summary>About the work of one look at every node's cutset, by which searches are sized.</summary>
    private double Size => (double)model.Nodes * (model.Links.Length + model.Problem.Commodities.Length);

    /// <summary>
    /// Stops early, and without an estimate, at the first bound that <paramref name="isHopeless"/> holds for.
    /// </summary>
    public Relaxed BoundRoot(Domain domain, double cutoff, Action<double> progress, Predicate<double>? isHopeless = null)
    {
        var result = Solve(domain, null, cutoff, Effort.Root, progress, isHopeless);
        separator.Pool.KeepOnly(separator.Pool.ByRecentUse.Where(cut => cut.Rank == 0 || master.Binding.Contains(cut)));
        if (result.Estimate is not null && result.Bound < cutoff)
            found(point.RoundedUp());
        return result;
    }

    public Relaxed Relax(Domain domain, WarmStart? start, Effort effort, double cutoff) => Solve(domain, start, cutoff, effort);

    public RootGuide Describe(RootGuide guide) => guide with
    {
        Cuts = [.. separator.Pool.ByRecentUse.Where(cut => !cut.IsPermanent).Take(MostShared)
            .Select(cut => cut.Cut.Definition)],
    };

    public void Dispose() => separator.Dispose();

    private Relaxed Solve(
        Domain domain, WarmStart? start, double cutoff, Effort effort,
        Action<double>? progress = null, Predicate<double>? isHopeless = null)
    {
        // A worker that did not solve the root still needs its basis, which the shared cuts give.
        if (master.Root is null && effort != Effort.Root)
        {
            master.Start(new Domain(model.Stairs), null);
            separator.Pool.IsCoarse = true;
            master.Solve(double.PositiveInfinity, MostPivots);
            master.Root = master.SaveBasis();
        }

        master.Start(domain, start as SavedBasis);
        separator.Pool.IsCoarse = effort != Effort.Exact;
        var (bound, workLimit, stalls) = (double.NegativeInfinity, meter.Spent + RootWork, 0);
        for (var round = 1; ; round++)
        {
            var status = Optimise(domain, cutoff, effort == Effort.Trial ? TrialPivots : MostPivots);
            if (status == LpStatus.Infeasible)
                return new Relaxed(IsProvenInfeasible(domain) ? double.PositiveInfinity : bound);
            if (status == LpStatus.Failed || meter.IsCancelled)
                return new Relaxed(bound);
            stalls = Certified - bound < LeastGain(effort, cutoff - bound) ? stalls + 1 : 0;
            bound = Math.Max(bound, Certified);
            progress?.Invoke(bound);
            if (isHopeless?.Invoke(bound) == true)
                return new Relaxed(bound);
            master.ReadPoint(point);
            master.Root = effort == Effort.Root ? master.SaveBasis() : master.Root;
            var isOver = bound >= cutoff || round == MostRounds || status == LpStatus.Stopped || effort == Effort.Trial;
            var goesOn = !isOver && (effort == Effort.Root
                ? SeparateAtRoot(domain, round, stalls >= MostStalls || meter.Spent > workLimit, stalls > 0, cutoff)
                : Separate(effort, isTired: stalls > 0, isStalling: stalls > 0, cutoff));
            if (goesOn)
                continue;
            var estimate = new Estimate(Certified, point.Capacities, point.Costs, Tolerances.Whole, master.SaveBasis());
            return new Relaxed(bound, estimate, certifier.Latest);
        }
    }

    /// <summary>
    /// A round that raises the bound by less has stalled. A node must close a share of its way to the cutoff.
    /// </summary>
    private double LeastGain(Effort effort, double toCutoff) =>
        effort == Effort.Root ? 2e-5 * Certified : Math.Min(0.03 * toCutoff, 6e-4 * Certified);

    /// <summary>The ascent is called every few rounds, and once more before the root gives up.</summary>
    private bool SeparateAtRoot(Domain domain, int round, bool isTired, bool isStalling, double cutoff)
    {
        var climbed = round % RoundsPerClimb == 0 && Climb(domain);
        return Separate(Effort.Root, isTired, isStalling, cutoff) || climbed || Climb(domain);
    }

    /// <summary>Solves the LP and certifies its prices, or stops early where those already reach the cutoff.</summary>
    private LpStatus Optimise(Domain domain, double cutoff, int mostPivots)
    {
        var enough = cutoff * (1 + Tolerances.Convergence) - model.Problem.ConstantCost - leastFlowCost.RightSide;
        for (; ; enough = double.PositiveInfinity)
        {
            var status = master.Solve(enough, mostPivots);
            if (status is LpStatus.Infeasible or LpStatus.Failed)
                return status;
            master.ReadPrices(prices);
            prices.Add(leastFlowCost, 1);
            if (certifier.Certify(domain, noPotentials, prices).Bound >= cutoff || master.Value < enough)
                return status;
        }
    }

    /// <summary>Asks the ascent for a cut, for as long as that pays, and says whether it gave one.</summary>
    private bool Climb(Domain domain)
    {
        if (climbsLeft == 0 || leastFlowCost.RightSide + point.FlowCost <= LeastFlowShare * Certified)
            return false;
        var gained = separator.FlowCostByAscent(domain, master.Binding, LeastClimbGain * Certified).Count > 0;
        climbsLeft = gained ? climbsLeft - 1 : 0;
        return gained;
    }

    private bool IsProvenInfeasible(Domain domain)
    {
        master.ReadRay(prices);
        return certifier.Certify(domain, noPotentials, prices, costWeight: 0).Bound > 0;
    }

    /// <summary>Looks for cuts, and says whether the master must be solved again.</summary>
    private bool Separate(Effort effort, bool isTired, bool isStalling, double cutoff)
    {
        var most = effort == Effort.Root ? 4 * model.Nodes : Math.Max(10, model.Nodes / 2);
        if (point.WholeLevels() is not { } whole)
            return (!isTired || effort == Effort.Exact) && Strengthen(effort, isStalling, most).Count > 0;
        if (!separator.Pool.IsCoarse)
            return Check(whole, most, cutoff).Count > 0;
        separator.Pool.IsCoarse = false;
        return true;
    }

    private List<LevelCut> Strengthen(Effort effort, bool isStalling, int most)
    {
        List<LevelCut> cuts = [];
        var isThorough = effort >= Effort.Exact;
        Search(ref cutsetWork, CutsetShare, () => separator.Cutsets(isThorough ? 2000 + Size : 300 + 0.1 * Size, most));
        if (cuts.Count == 0 || (isThorough && isStalling))
            Search(ref metricWork, MetricShare, () => separator.Metrics(isThorough ? 30 * Size : 0, most));

        // Below the root, rounded sums slow every later node by more than they gain.
        if (effort == Effort.Root && (cuts.Count == 0 || isStalling))
            cuts.AddRange(separator.Sums(master.Binding, SumWork, most / 2));
        if (cuts.Count == 0 || isThorough)
            cuts.AddRange(
                separator.FlowCost(Array.ConvertAll(point.Capacities, each => each * (1 + 1e-6)), 1e-4 * Certified));
        return cuts;

        void Search(ref double spent, double share, Func<List<LevelCut>> search)
        {
            if (!isThorough && spent > share * meter.Spent)
                return;
            var before = meter.Spent;
            cuts.AddRange(search());
            spent += isThorough ? 0 : meter.Spent - before;
        }
    }

    /// <summary>
    /// Cuts that remove whole levels or their flow cost. If there are none, the levels are a design at the LP's value.
    /// </summary>
    private List<LevelCut> Check(int[] levels, int most, double cutoff)
    {
        if (separator.Cutsets(100 + 0.05 * Size, most) is { Count: > 0 } cutsets)
            return cutsets;
        if (separator.Refute(levels) is { } refutation)
            return refutation;
        var cuts = separator.FlowCost(separator.CapacitiesOf(levels), Tolerances.Convergence * Certified);
        if (Certified + cuts.Sum(cut => cut.Violation(point) * cut.CostUnit) < cutoff)
            found(levels);
        return cuts;
    }
}
