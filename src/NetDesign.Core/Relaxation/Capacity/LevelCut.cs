using NetDesign.Jobs;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Capacity;

/// <summary>
/// A cut on levels alone, in a normal form: each link's coefficient rises with its level, from 0 at the lowest to at
/// most 1, and the right side is 1. Only the budget is the other way round. A cut on the cost of flow has one more
/// term: that cost above its least, over <see cref="CostUnit"/>.
/// </summary>
internal sealed class LevelCut
{
    private const double ManyModules = 1e4;

    private readonly int flowLink;
    private readonly double flowUnit;
    private double[]?[]? tables;

    private LevelCut(Cut cut, Problem problem, double flowUnit, double costUnit)
    {
        (Cut, flowLink, this.flowUnit, CostUnit) = (cut, problem.Links.Length, flowUnit, costUnit);
        Links = [.. cut.Terms.Select(term => term.Link), .. double.IsFinite(costUnit) ? [flowLink] : Array.Empty<int>()];
        Size = flowLink + cut.Terms.Sum(term => problem.Staircases[term.Link].Top + 20L);
    }

    public Cut Cut { get; }

    /// <summary>
    /// The link of each term. For a cut on the cost of flow, one more follows, whose number is that of the links.
    /// </summary>
    public int[] Links { get; }

    /// <summary>
    /// The coefficients by link and level, or null for a link without a term. They are worked out when first needed.
    /// </summary>
    public double[]?[] Tables => tables ?? Tabulate();

    /// <summary>About how many modules the right side stands for.</summary>
    public double Modules { get; private init; }

    /// <summary>Turns a violation into a distance, by which cuts can be compared.</summary>
    public double Sharpness { get; private init; }

    public bool IsPermanent => Cut.Definition.IsStated();

    /// <summary>Infinite for a cut that flow cost has no part in.</summary>
    public double CostUnit { get; }

    /// <summary>If the cut came from rounding, the whole number that its right side stands for; otherwise 0.</summary>
    public double Steps { get; private init; }

    /// <summary>How many roundings of sums lie behind it.</summary>
    public int Rank { get; private init; }

    /// <summary>About the numbers that it keeps in memory.</summary>
    public long Size { get; }

    public long LastUsed { get; set; }

    /// <summary>
    /// The share of its magnitude by which a right side is lowered. It covers the checker's tolerance, and the rounding
    /// of sums over all links and commodities.
    /// </summary>
    public static double MarginOf(Problem problem) =>
        4 * (1 - Tolerances.Delivered)
            + 8 * Tolerances.Roundoff * (problem.Links.Length + problem.Tables.Max(table => table.Count));

    /// <summary>
    /// The normal form of: the sum of these rising terms is at least the right side. Null if the lowest levels satisfy
    /// it.
    /// </summary>
    public static LevelCut? Of(Problem problem, CutDefinition definition, Inequality inequality, double flowUnit)
    {
        var stairs = problem.Staircases;
        var lowest = inequality.Terms.ConvertAll(term => term.Of(stairs[term.Link].Lowest));
        var needed = inequality.RightSide - lowest.Sum() - MarginOf(problem) * (inequality.Magnitude + lowest.Sum(Math.Abs));
        if (!(needed > 0))
            return null;
        var terms = inequality.Terms.Zip(lowest)
            .Where(each => each.First.Of(stairs[each.First.Link].Top) > each.Second)
            .Select(each => new CutTerm(
                each.First.Link, stairs[each.First.Link], level =>
                    Math.Clamp((each.First.Of(level) - each.Second) / needed, 0, 1)));
        var cut = new Cut(definition, 1, [.. terms], []);
        var steps = inequality.Step > 0 ? needed / inequality.Step : 0;
        var firstStep = cut.Terms.Select(term =>
            term.LevelCoefficient(Math.Min(stairs[term.Link].Top, stairs[term.Link].Lowest + 1))).DefaultIfEmpty(1).Max();
        var modules = inequality.HasFlowCost ? ManyModules : Math.Clamp(steps > 0 ? steps : 1 / firstStep, 1, ManyModules);
        return new LevelCut(cut, problem, flowUnit, inequality.HasFlowCost ? needed : double.PositiveInfinity)
        {
            Steps = steps,
            Modules = modules,
            Sharpness = inequality.HasFlowCost ? 10 : Math.Sqrt(modules / (1 + cut.Terms.Length)),
            Rank = inequality.Rank,
        };
    }

    /// <summary>The budget's cut, scaled to a right side of about -1.</summary>
    public static LevelCut OfBudget(Problem problem, Cut budget)
    {
        var unit = Math.ScaleB(1, Math.ILogB(Math.Max(1, -budget.RightSide)));
        var terms = budget.Terms.Select(
            term => new CutTerm(term.Link, problem.Staircases[term.Link], level => term.LevelCoefficient(level) / unit));
        var cut = new Cut(budget.Definition, budget.RightSide / unit, [.. terms], []);
        return new LevelCut(cut, problem, 0, double.PositiveInfinity)
        {
            Modules = ManyModules,
            Sharpness = 10,
        };
    }

    public double Coefficient(int term, int level) =>
        tables is null ? Cut.Terms[term].LevelCoefficient(level) : tables[Links[term]]![level];

    public double Violation(LevelPoint point)
    {
        var (violation, links) = (Cut.RightSide - point.FlowCost / CostUnit, Links);
        for (var term = 0; term < Cut.Terms.Length; term++)
        {
            for (var entry = point.Starts[links[term]]; entry < point.Starts[links[term] + 1]; entry++)
                violation -= point.Shares[entry] * Coefficient(term, point.Levels[entry]);
        }

        return violation;
    }

    private double[]?[] Tabulate()
    {
        tables = new double[]?[flowLink + 1];
        foreach (var term in Cut.Terms)
            tables[term.Link] = term.LevelTable;
        tables[flowLink] = double.IsFinite(CostUnit) ? [0, flowUnit / CostUnit] : null;
        return tables;
    }
}

/// <summary>An inequality on levels as its family states it, before it is brought to normal form.</summary>
/// <param name="Terms">At most one for each link, and none that falls as the level rises.</param>
/// <param name="RightSide">What they must reach.</param>
/// <param name="Magnitude">The size of the numbers that it was worked out from, which bounds its rounding errors.</param>
internal sealed record Inequality(List<(int Link, Func<int, double> Of)> Terms, double RightSide, double Magnitude)
{
    /// <summary>Whether the cost of flow above its least is a further term.</summary>
    public bool HasFlowCost { get; init; }

    /// <summary>What one module adds, if the inequality has been rounded; otherwise 0.</summary>
    public double Step { get; init; }

    public int Rank { get; init; }
}
