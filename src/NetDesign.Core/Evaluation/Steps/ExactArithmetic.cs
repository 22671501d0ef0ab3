using NetDesign.Branching;
using NetDesign.Heuristics;
using NetDesign.Relaxation;
using NetDesign.Routing;

namespace NetDesign.Evaluation;

/// <summary>
/// Brings exact arithmetic to the nodes that floating point leaves open: a bound, a design that meets it if there is one, and
/// otherwise a split. It is slow, so work that decides nothing is held to a small share of a worker's.
/// </summary>
internal sealed class ExactArithmetic(Designer designer, OutcomeBuilder outcome, WorkMeter meter)
{
    private const double FirstCredit = 1e5, Share = 0.03;

    private readonly Problem problem = designer.Problem;
    private readonly ExactRelaxation relaxation = new(designer.Problem);
    private readonly bool suits = designer.Problem.HasPlainCommodities;
    private readonly bool isWide = designer.Problem.IsWide;
    private readonly ExactPeriods? periods = designer.Problem.Periods is null ? null : new(designer.Problem, outcome);
    private double wasted;

    /// <summary>The credit that the next attempt needs: twice the work of the last.</summary>
    private double needed;

    private double Credit => FirstCredit + Share * meter.Spent - wasted;

    /// <summary>
    /// Where the data is wide, floating point may be far off at any node, so each is tried while the credit lasts.
    /// </summary>
    public INodeStep WhereDataIsWide => new Step(node => isWide && Credit > needed ? Decide(node, Credit) : null);

    /// <summary>
    /// A whole LP solution without a design to match may overload a link, or miss a saving, by less than the LP's
    /// tolerance. Only another split could be quicker here, so this step may take long, and at a leaf it has no limit.
    /// </summary>
    public INodeStep WhereLpIsWhole => new Step(node => IsClosed(node) ? null : Decide(
        node, node.Domain.IsLeaf ? double.PositiveInfinity : FirstCredit + Math.Max(0, meter.Spent - 2 * wasted)));

    /// <summary>
    /// Raises the node's bound and offers designs. Returns a split if the node stays open and the exact bound is its
    /// best.
    /// </summary>
    private Split? Decide(LocalNode node, double workLimit)
    {
        if (periods?.IsRuledOut(node.Domain) ?? IsOverBudget(node.Domain))
        {
            node.Bound = double.PositiveInfinity;
            return null;
        }

        if (periods is not null)
            DecidePeriods(periods, node, workLimit);
        if (!suits || periods is not null)
            return null;
        var started = meter.Spent;
        var exact = relaxation.Solve(node.Domain, work => Spend(work) && meter.Spent - started < workLimit);
        needed = 2 * (meter.Spent - started);
        if (exact is null || exact.Bound < node.Bound * (1 - Tolerances.ClosedGap))
        {
            wasted += meter.Spent - started;
            return null;
        }

        node.Bound = Math.Max(node.Bound, exact.Bound);
        if (!IsClosed(node))
            designer.BuildIfNew(exact.Levels);
        if (exact.Unpaid.Sum() <= Tolerances.ClosedGap / 2 * exact.Bound)
        {
            // The checker's tolerance is used only where it saves more than the gap allows, since the bound must cover it.
            foreach (var use in new[] { ToleranceUse.None, ToleranceUse.Most, ToleranceUse.Accepted }.Where(_ => !IsClosed(node)))
                OfferRouting(exact.Levels, use);
        }

        return IsClosed(node) ? null : SplitOf(node.Domain, exact);
    }

    /// <summary>The bound is weak until few levels are left, so any split is left to the next step.</summary>
    private void DecidePeriods(ExactPeriods exact, LocalNode node, double workLimit)
    {
        var started = meter.Spent;
        node.Bound = Math.Max(node.Bound, exact.Bound(node.Domain, work => Spend(work) && meter.Spent - started < workLimit) ?? node.Bound);
        foreach (var use in new[] { ToleranceUse.None, ToleranceUse.Most, ToleranceUse.Accepted }.Where(_ => node.Domain.IsLeaf && !IsClosed(node)))
            exact.OfferRouting(node.Domain, use, Spend);
        (needed, wasted) = (2 * (meter.Spent - started), wasted + (IsClosed(node) ? 0 : meter.Spent - started));
    }

    /// <summary>Whether even the lowest levels cost too much. An LP overlooks an excess of a cent in millions.</summary>
    private bool IsOverBudget(Domain domain) => problem.Budget is not null
        && problem.Staircases.Select((stairs, link) => stairs.Cost(domain.Lowest(link))).Sum()
            > problem.RelaxedSpendingLimit;

    private bool IsClosed(LocalNode node) => node.Bound >= outcome.Cutoff || outcome.IsMetBy(node.Bound);

    private void OfferRouting(int[] levels, ToleranceUse use)
    {
        var (offers, routes) = (CapacityOffer.Fixed(problem.CapacitiesOf(levels)), new List<Route[]>());
        for (var scenario = 0; scenario < problem.Scenarios.Length; scenario++)
        {
            if (!new ExactRouter(problem, scenario, offers, use, Spend).TrySolve(out var routing) || routing is null)
                return;
            routes.Add(routing.Routes);
        }

        designer.Offer(routes[0], [[], .. routes.Skip(1)]);
    }

    /// <summary>
    /// Splits the link that the relaxation paid least fairly: first on whether it is set up, then below the level it
    /// needs.
    /// </summary>
    private Split? SplitOf(Domain domain, ExactBound exact)
    {
        var raised = Enumerable.Range(0, domain.Links).Where(link => exact.Levels[link] > domain.Lowest(link));
        if (raised.Cast<int?>().MaxBy(link => exact.Unpaid[link!.Value]) is not { } chosen)
            return null;
        var setupIsOpen = domain.Lowest(chosen) == 0 && problem.Links[chosen].SetupCost > 0;
        return new Split(chosen, setupIsOpen ? 0 : exact.Levels[chosen] - 1, 0.5);
    }

    private bool Spend(double work)
    {
        meter.Add(work);
        return !meter.IsCancelled;
    }

    private sealed class Step(Func<LocalNode, Split?> take) : INodeStep
    {
        public Branch? Take(LocalNode node) => take(node) is { } split ? new Branch(split) : null;
    }
}
