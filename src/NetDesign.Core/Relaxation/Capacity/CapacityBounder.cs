using NetDesign.Jobs;
using NetDesign.Lp;
using NetDesign.Relaxation.Cuts;
using NetDesign.Relaxation.Master;
using NetDesign.Routing;

namespace NetDesign.Relaxation.Capacity;

/// <summary>
/// Bounds by cuts on a <see cref="CapacityMaster"/>. A scenario enters only through the cuts
/// that a solution violates. A whole solution is always routed in every scenario, so the search stays exact. Every
/// bound comes from the certifier, on a model without flows.
/// </summary>
internal sealed class CapacityBounder : IBounder
{
    /// <summary>Below the root, the search for cutsets may take this share of a worker's effort, and routing half of it.</summary>
    private const double SearchShare = 0.1;

    /// <summary>The work of the root's rounds, and how many in a row may hardly raise its bound.</summary>
    private const double RootWork = 6e6, MostStalls = 6;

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
    private readonly WorkMeter meter;
    private readonly Action<int[]> found;
    private readonly FractionalPoint point;
    private readonly CutSeparator separator;
    private readonly CapacityMaster master;
    private readonly Certifier certifier;
    private readonly CutPrices prices;
    private readonly double[] noPotentials;
    private double cutsetWork, routedWork;
    private int climbsLeft = MostClimbs;

    /// <param name="router">Routes the network's scenarios.</param>
    /// <param name="cuts">Cuts to start with.</param>
    /// <param name="meter">Counts the work.</param>
    /// <param name="found">Hears of levels that fit in every scenario.</param>
    public CapacityBounder(Router router, CutDefinition[] cuts, WorkMeter meter, Action<int[]> found)
    {
        (model, this.meter, this.found) = (FlowModel.WithoutFlows(router.Problem), meter, found);
        separator = new CutSeparator(model, meter) { Router = router };
        (point, certifier, prices) = (separator.Point, new Certifier(model, meter), new CutPrices(model.Links.Length));
        noPotentials = new double[model.PotentialCount];
        var flowUnit = model.TypicalCost(model.Problem.ConstantCost + separator.LeastFlowCost);
        master = new CapacityMaster(model, separator.Pool, flowUnit, meter);
        foreach (var cut in CutFamilies.Stated(model).Concat(cuts.Select(separator.Build)))
            separator.Pool.Add(cut);
    }

    /// <summary>A trial is a few pivots, and far cheaper than a node.</summary>
    public int ReliableObservations => 8;

    /// <summary>The bound of the last prices.</summary>
    private double Certified => certifier.Latest!.Bound;

    private int MostPivots => PivotsPerLink * (10 + model.Links.Length);

    /// <summary>About the work of a search for cutsets that starts from every node, by which searches are sized.</summary>
    private double Size => 4.0 * model.Nodes * (model.Links.Length + model.Nodes);

    /// <summary>Whether scenarios' LPs are quick enough to be worth solving for a point that is not whole.</summary>
    private bool RoutesQuickly => (double)(model.Problem.Periods?.Routed[0] ?? model.Problem).Links.Length * model.Problem.Commodities.Length < 3e5;

    /// <summary>
    /// A trial against another bounder stops, without an estimate, at the first bound that <paramref name="isHopeless"/> holds for.
    /// </summary>
    public Relaxed BoundRoot(Domain domain, double cutoff, Action<double> progress, Predicate<double>? isHopeless = null)
    {
        var (climbed, cuts) = isHopeless is null && model.Links.Length >= CutsetAscent.ManyLinks
            ? CutsetAscent.Run(model, separator.LeastFlowCost, cutoff, meter, progress)
            : (double.NegativeInfinity, []);
        Array.ForEach(cuts, cut => separator.Pool.Add(cut));
        if (climbed >= cutoff)
            return new Relaxed(climbed);
        var result = Solve(domain, null, cutoff, Effort.Root, progress, isHopeless).AtLeast(climbed);
        separator.Pool.KeepOnly(separator.Pool.ByRecentUse.Where(cut => cut.Rank <= 1 || point.Binding.Contains(cut)));
        if (result.Estimate is not null && result.Bound < cutoff && RoutesQuickly)
            found(point.RoundedUp());
        return result;
    }

    public Relaxed Relax(Domain domain, WarmStart? start, Effort effort, double cutoff) => Solve(domain, start, cutoff, effort);

    public RootGuide Describe(RootGuide guide) => guide with
    {
        Cuts = [.. separator.Pool.ByRecentUse.Where(cut => !cut.Definition.IsStated()).Take(MostShared + 2 * model.Links.Length)
            .Select(cut => cut.Definition)],
    };

    public void Dispose()
    {
    }

    private Relaxed Solve(
        Domain domain, WarmStart? start, double cutoff, Effort effort,
        Action<double>? progress = null, Predicate<double>? isHopeless = null)
    {
        // A worker that did not solve the root still needs its basis, which the shared cuts give.
        if (master.Root is null && effort != Effort.Root)
        {
            master.IsCoarse = true;
            master.Start(new Domain(model.Stairs), null);
            master.Solve(double.PositiveInfinity, MostPivots);
            master.KeepAsRoot();
        }

        master.IsCoarse = effort != Effort.Exact;
        master.Start(domain, start as SavedBasis);
        var (bound, workLimit, stalls) = (double.NegativeInfinity, meter.Spent + RootWork * Math.Sqrt(model.Problem.Periods?.Count ?? 1), 0);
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
            if (effort == Effort.Root)
                master.KeepAsRoot();
            var isOver = bound >= cutoff || round == MostRounds || status == LpStatus.Stopped || effort == Effort.Trial;
            var goesOn = !isOver && (effort == Effort.Root
                ? SeparateAtRoot(round, stalls >= MostStalls || meter.Spent > workLimit, stalls > 0, cutoff)
                : Separate(effort, isTired: stalls > 0, isStalling: stalls > 0, cutoff));
            if (goesOn)
                continue;
            double[] costs = [.. Enumerable.Range(0, domain.Links).Select(point.CostOf)];
            var estimate = new Estimate(Certified, [.. point.Capacities], costs, Tolerances.Whole, master.SaveBasis());
            return new Relaxed(bound, estimate, certifier.Latest);
        }
    }

    /// <summary>
    /// A round that raises the bound by less has stalled. A node must close a share of its way to the cutoff.
    /// </summary>
    private double LeastGain(Effort effort, double toCutoff) =>
        effort == Effort.Root ? 2e-5 * Certified : Math.Min(0.03 * toCutoff, 6e-4 * Certified);

    /// <summary>The ascent is called every few rounds, and once more before the root gives up.</summary>
    private bool SeparateAtRoot(int round, bool isTired, bool isStalling, double cutoff)
    {
        var climbed = round % RoundsPerClimb == 0 && Climb();
        return Separate(Effort.Root, isTired, isStalling, cutoff) || climbed || Climb();
    }

    /// <summary>Solves the LP and certifies its prices, or stops early where those already reach the cutoff.</summary>
    private LpStatus Optimise(Domain domain, double cutoff, int mostPivots)
    {
        var enough = cutoff * (1 + Tolerances.Convergence) - model.Problem.ConstantCost - separator.LeastFlowCost;
        for (; ; enough = double.PositiveInfinity)
        {
            var status = master.Solve(enough, mostPivots);
            if (status is LpStatus.Infeasible or LpStatus.Failed)
                return status;
            master.ReadPrices(prices);
            prices.AddConstant(separator.LeastFlowCost);
            if (certifier.Certify(domain, noPotentials, prices).Bound >= cutoff || master.Value < enough)
                return status;
        }
    }

    /// <summary>Asks the ascent for a cut, for as long as that pays, and says whether it gave one.</summary>
    private bool Climb()
    {
        if (climbsLeft == 0 || separator.LeastFlowCost + point.FlowCost <= LeastFlowShare * Certified)
            return false;
        var gained = SearchFlowCost(CutKinds.LinkedFlowCost, LeastClimbGain).Count > 0;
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
        if (!master.IsCoarse)
            return Check(whole, most, cutoff).Count > 0;
        master.IsCoarse = false;
        return true;
    }

    private List<Cut> Strengthen(Effort effort, bool isStalling, int most)
    {
        List<Cut> cuts = [];
        var isThorough = effort >= Effort.Exact;
        if (isThorough || cutsetWork <= SearchShare * meter.Spent)
            cutsetWork += Search(new(CutKinds.Cutsets, isThorough ? 2000 + Size : 300 + 0.1 * Size, most));

        // Routing is slow, and often shows that the cutsets have missed nothing.
        var mayRoute = RoutesQuickly && routedWork <= SearchShare / 2 * meter.Spent;
        if (mayRoute && (cuts.Count == 0 || (isThorough && isStalling)))
            routedWork += Search(new(CutKinds.Routed, isThorough ? 5 * Size : Size, most));

        // Below the root, rounded sums slow every later node by more than they gain.
        if (effort == Effort.Root && (cuts.Count < most / 4 || isStalling))
            Search(new(CutKinds.Sums, 1e4 + Size, most));
        if (cuts.Count == 0 || isThorough)
            cuts.AddRange(SearchFlowCost(CutKinds.FlowCost, 1e-4));
        return cuts;

        // Returns the work that counts against the search's share. A thorough search counts only if it finds nothing.
        double Search(CutRequest request)
        {
            var (before, count) = (meter.Spent, cuts.Count);
            cuts.AddRange(separator.Search(request));
            return isThorough && cuts.Count > count ? 0 : meter.Spent - before;
        }
    }

    private List<Cut> SearchFlowCost(CutKinds kind, double shareOfBound) =>
        separator.Search(new(kind, 0, 1) { LeastUnderpayment = shareOfBound * Certified });

    /// <summary>Cuts that remove whole levels or their flow cost. With none, the levels are a design at the LP's value.</summary>
    private List<Cut> Check(int[] levels, int most, double cutoff)
    {
        var cuts = separator.Search(new(CutKinds.Cutsets, 100 + 0.05 * Size, most));
        if (cuts.Count > 0 || (cuts = separator.Search(new(CutKinds.Routed, 0, most))).Count > 0)
            return cuts;
        cuts = SearchFlowCost(CutKinds.FlowCost, Tolerances.Convergence);
        if (Certified + cuts.Sum(cut => point.Violation(cut) / cut.FlowCostCoefficient) < cutoff)
            found(levels);
        return cuts;
    }
}
