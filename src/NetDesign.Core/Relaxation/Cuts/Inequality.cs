using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>An inequality on levels as a family derives it, before it is tightened and scaled into a <see cref="Cut"/>.</summary>
/// <param name="Terms">At most one for each link, and none that falls as the level rises.</param>
/// <param name="RightSide">What they must reach.</param>
/// <param name="Magnitude">The size of the numbers that it was worked out from, which bounds its rounding errors.</param>
internal sealed record Inequality(List<(int Link, Func<int, double> Of)> Terms, double RightSide, double Magnitude)
{
    /// <summary>The largest right side of a cut that was not rounded, which the cuts on the cost of flow all have.</summary>
    private const double ManyModules = 1e4;

    /// <summary>Whether the cost of flow above its least is a further term.</summary>
    public bool HasFlowCost { get; init; }

    public TermShape Shape { get; init; }

    /// <summary>What one module adds, if the inequality has been rounded; otherwise 0.</summary>
    public double Step { get; init; }

    /// <summary>The highest <see cref="Cut.Rank"/> of the cuts that it was derived from.</summary>
    public int PartsRank { get; init; }

    /// <summary>
    /// The share of its magnitude by which a right side is lowered. It covers the checker's tolerance, and the rounding
    /// of sums over all links and commodities.
    /// </summary>
    public static double MarginOf(Problem problem) =>
        4 * (1 - Tolerances.Delivered)
            + 8 * Tolerances.Roundoff * (problem.Links.Length + problem.Tables.Max(table => table.Count));

    /// <summary>Counts each term from its link's lowest level, caps it at the right side, and scales all to modules.</summary>
    public Cut ToCut(Problem problem, CutDefinition definition)
    {
        var stairs = problem.Staircases;
        var lowest = Terms.ConvertAll(term => term.Of(stairs[term.Link].Lowest));
        var needed = RightSide - lowest.Sum() - MarginOf(problem) * (Magnitude + lowest.Sum(Math.Abs));
        if (!(needed > 0))
            return Cut.Trivial(definition);
        var modules = HasFlowCost ? ManyModules
            : Step > 0 ? Math.Max(1, needed / Step)
            : Math.Clamp(needed / Terms.Select(FirstStep).DefaultIfEmpty(needed).Max(), 1, ManyModules);
        var terms = Terms.Zip(lowest, (term, least) => CutTerm.Rising(
            term.Link, stairs[term.Link], level => modules * Math.Clamp((term.Of(level) - least) / needed, 0, 1), Shape));
        return new Cut(definition, modules, [.. terms.Where(term => term.SteadyFrom > 0)], [])
        {
            FlowCostCoefficient = HasFlowCost ? modules / needed : 0,
            IsCovering = !HasFlowCost,
            Rank = Step > 0 ? PartsRank + 1 : 0,
        };

        double FirstStep((int Link, Func<int, double> Of) term, int index) =>
            Math.Max(0, term.Of(Math.Min(stairs[term.Link].Top, stairs[term.Link].Lowest + 1)) - lowest[index]);
    }
}
