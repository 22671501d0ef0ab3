using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>
/// Designs networks of any size by moves on links and whole origins, with no LP and no relaxation. It starts from the
/// shortest paths at the price of capacity, and works in ever longer rounds. A round anneals a <see cref="FlowPlan"/>, and
/// where there are several scenarios a <see cref="Negotiation"/> then lowers the capacity that they need. Only the end of a
/// round is turned into routes and checked, which takes a small part of it. Each job goes on where the last one stopped.
/// </summary>
internal sealed class OriginAnnealing(Designer designer, WorkMeter meter) : IHeuristic
{
    /// <summary>
    /// The work of the first round: for each commodity several times that of checking its routes, and for each link enough
    /// to close most of those that shortest paths open needlessly.
    /// </summary>
    private const double FirstForCommodity = 8, FirstForLink = 300;

    /// <summary>Each round is so much longer than the last, up to this work for each link.</summary>
    private const double Growth = 2.5, LongestRound = 1e5;

    /// <summary>Bounds the memory: there is a number for each link and origin, and for each link and scenario.</summary>
    private const long MostCells = 20_000_000;

    /// <summary>With so many commodities, an LP or a negotiation takes too long for a first design.</summary>
    private const int ManyCommodities = 5_000;

    private readonly Problem problem = designer.Problem;
    private IEnumerator<double>? steps;
    private bool isFirstRound = true;

    // Those of the current job.
    private Random random = null!;
    private double knownCost;

    /// <summary>Whether it has found a demand that no links can carry, and does nothing any more.</summary>
    public bool HasGivenUp { get; private set; }

    /// <summary>
    /// Origins must be able to pool their commodities, and there must be room for a row on each link. Few cycles can take flow
    /// where many links have no way back, so there it serves only if the commodities are too many for the other heuristics.
    /// </summary>
    public static bool Serves(Problem problem)
    {
        var ways = problem.Links.Select(link => (link.From, link.To)).ToHashSet();
        var oneWay = problem.Links.Count(link => !link.IsTwoWay && !ways.Contains((link.To, link.From)));
        var origins = Math.Min(problem.Nodes, problem.Tables.Sum(table => table.Count));
        return problem.Periods is null && problem.Commodities.Any(commodity => commodity.NeedsRouting)
            && problem.Tables.All(table => table.All(commodity => commodity.Supplies is null))
            && (RuleRepair.Serves(problem) || (!problem.HasPathRules && problem.Links.All(link => link.CommodityLimits is null)))
            && problem is { DropsUnprotected: false, HasLinkWeights: false }
            && problem.Staircases.All(stairs => stairs.Lowest <= stairs.Top)
            && (long)problem.Links.Length * (origins + problem.Scenarios.Length) <= MostCells
            && (10 * oneWay <= problem.Links.Length || problem.Commodities.Length >= ManyCommodities);
    }

    /// <summary>
    /// While no design is known, the first round counts as one step: a job should not end without a design.
    /// </summary>
    public void Run(Elite[] elites, Random random, double workLimit)
    {
        (this.random, knownCost) = (random, elites.Length > 0 ? elites[0].Cost : double.PositiveInfinity);
        steps ??= Work().GetEnumerator();
        while ((meter.Spent < workLimit || (isFirstRound && elites.Length == 0)) && !meter.IsCancelled)
        {
            if (!steps.MoveNext())
            {
                HasGivenUp = true;
                return;
            }

            meter.Add(steps.Current);
        }
    }

    /// <summary>Does everything in short steps, and yields the work of each.</summary>
    private IEnumerable<double> Work()
    {
        var corridors = new Corridors(problem);
        var search = new CorridorSearch(corridors);
        yield return 0.5 * problem.Commodities.Length + 5 * problem.Links.Length;
        var start = OriginTrees.Route(corridors, search, 0, LengthsOf(corridors, _ => 0));
        if (start is null)
        {
            yield return corridors.Steps.Take();
            yield break;
        }

        var annealer = new PlanAnnealer(corridors, search, new FlowPlan(corridors, start), problem.Scenarios);
        var cooling = new Cooling(corridors, annealer);
        var first = FirstForCommodity * problem.Commodities.Length * (annealer.HasFailures ? 4 : 1);
        for (var length = first + FirstForLink * problem.Links.Length; ; isFirstRound = false)
        {
            foreach (var work in cooling.Run(length, () => random).Concat(Finish(corridors, search, annealer.Plan, length)))
                yield return work;
            length = Math.Min(Growth * length, LongestRound * problem.Links.Length);
        }
    }

    private static double[] LengthsOf(Corridors corridors, Func<int, double> extra) => [.. corridors.LinkOf.Select(
        (link, arc) => link < 0 ? double.PositiveInfinity : corridors.Prices[arc] + corridors.UnitCosts[arc] + extra(arc))];

    /// <summary>
    /// The work of negotiating, as a multiple of that of annealing. Annealing chooses the links to set up, and negotiating
    /// sizes them, so it gets more where setup is a small part of the cost.
    /// </summary>
    private static double ShareOfNegotiation(Corridors corridors, FlowPlan plan)
    {
        var setup = corridors.ArcOf.Where(arc => arc >= 0 && plan.NeedOf(arc) > corridors.TariffOf(arc).Free)
            .Sum(arc => corridors.TariffOf(arc).Setup);
        return setup > 0 ? Math.Clamp((plan.Cost / setup - 1) / 2, 0.25, 4) : 4;
    }

    /// <summary>
    /// Gives every scenario its flows, lowers what they need for about this much work, and offers the design.
    /// </summary>
    private IEnumerable<double> Finish(Corridors corridors, CorridorSearch search, FlowPlan plan, double length)
    {
        // Further demand tables keep to the links of the first where they can.
        var lengths = LengthsOf(corridors, arc => plan.NeedOf(arc) > 0 ? 0 : corridors.TariffOf(arc).Step);
        int[][]?[] tables =
        [
            plan.Rows(),
            .. Enumerable.Range(1, problem.Tables.Length - 1)
                .Select(table => OriginTrees.Route(corridors, search, table, lengths)),
        ];
        if (tables.Contains(null))
            yield break;
        var (flows, bypass) = (new ScenarioFlows(problem, corridors, tables!), new Bypass(corridors, search));
        var detours = new FailureDetours(problem, corridors, bypass, plan, flows);
        for (var scenario = 0; scenario < problem.Scenarios.Length; scenario++)
        {
            if (!detours.Clear(scenario, random))
                yield break;
            yield return corridors.Steps.Take();
        }

        var negotiation = new Negotiation(problem, corridors, bypass, flows);
        var isUrgent = isFirstRound && problem.Commodities.Length >= ManyCommodities;
        if (!isUrgent && (problem.Scenarios.Length > 1 || negotiation.Best is null))
        {
            foreach (var work in negotiation.Run(length * ShareOfNegotiation(corridors, plan), () => random))
                yield return work;
        }

        if (negotiation.Best is { } best && negotiation.Cost + problem.ConstantCost < knownCost * (1 - Tolerances.OptimalGap))
        {
            var maker = new RouteMaker(problem, corridors);
            foreach (var work in maker.Make(best))
                yield return work;
            var (routes, reroutes) = maker.Made;
            var allowed = RuleRepair.Serves(problem) ? RuleRepair.Mend(problem, routes, meter) : routes;
            if (allowed is not null && designer.Offer(allowed, reroutes) is { } design && design.Cost < knownCost)
                knownCost = design.Cost;
        }

        yield return corridors.Steps.Take();
    }
}
