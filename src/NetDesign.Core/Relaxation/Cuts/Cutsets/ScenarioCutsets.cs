using NetDesign.Jobs;
using NetDesign.Relaxation.Capacity;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Cutset inequalities under failures. With g a link's capacity across the cut and G the demand, both perhaps rounded:
/// <code>
/// one scenario   sum of g over the links that have not failed >= G
/// any one link   sum of g / (G + g) over all links >= 1
/// </code>
/// The second holds because, with m the largest g, the sum of all is at least G + m. It asks for two links that carry
/// all, or three that carry half, and so on, where the first alone would let the relaxation spread a little over many
/// links.
/// </summary>
internal static class ScenarioCutsets
{
    /// <summary>How many times its capacity a link carries across the cut, in the directions that count.</summary>
    public static int Crossings(Link link, bool[] inside, bool bothWays) => inside[link.From] == inside[link.To] ? 0
        : bothWays ? (link.Direction == LinkDirection.Bidirected ? 2 : 1)
        : inside[link.From] || link.IsTwoWay ? 1 : 0;

    /// <summary>The load that a commodity must take out of the set, or as a negative number into it.</summary>
    public static double Leaving(Commodity commodity, bool[] inside)
    {
        if (commodity.Supplies is not { } supplies)
            return inside[commodity.Origin] == inside[commodity.Destination]
                ? 0
                : commodity.Weight * (inside[commodity.Origin] ? 1 : -1) * commodity.Amount;

        // Routes may miss each supply by a tolerance, which can be large beside the difference of two supplies.
        var net = supplies.Where(end => inside[end.Node]).Sum(end => end.Amount);
        var doubt = 4 * (1 - Tolerances.Delivered + supplies.Count * Tolerances.Roundoff) * commodity.Amount;
        return commodity.Weight * Math.Sign(net) * Math.Max(0, Math.Abs(net) - doubt);
    }

    public static Inequality? Build(Problem problem, ScenarioCutsetDefinition definition)
    {
        var (inside, bothWays, index, divisor, anyLink) = definition;
        var scenario = problem.Scenarios[index];
        if (anyLink && (scenario.Failure is not null || !problem.SurvivesAnyLink))
            return null;
        var total = problem.Tables[scenario.Table].Where(scenario.Carries).Select(commodity => Leaving(commodity, inside))
            .Sum(leaving => bothWays ? Math.Abs(leaving) : Math.Max(0, leaving));
        var crossing = problem.Links.Select(
            (link, own) => (Link: own, Times: Crossings(link, inside, bothWays), Stairs: problem.Staircases[own]))
            .Where(each => each.Times > 0 && !scenario.FailedLinks.Contains(each.Link)).ToList();

        // Any link may be the one that fails, so none of the existing capacity can then be taken for granted.
        var existing = anyLink ? 0 : crossing.Sum(each => each.Times * each.Stairs.Capacity(0));
        var demand = total * (1 - LevelCut.MarginOf(problem)) - existing;
        if (!(demand > 0))
            return null;
        var shape = new CutsetShape(demand, divisor, anyLink);
        var terms = crossing.ConvertAll<(int, Func<int, double>)>(each =>
            (each.Link, level =>
                shape.Of(each.Times * (each.Stairs.Capacity(level) - (anyLink ? 0 : each.Stairs.Capacity(0))))));
        return new Inequality(terms, 1, total / shape.RoundedDemand) { Step = shape.Step };
    }
}

/// <summary>What a capacity counts for in a cutset inequality whose right side is 1.</summary>
internal readonly struct CutsetShape
{
    private readonly double demand;
    private readonly Rounding rounding;
    private readonly bool rounds, anyLink;

    public CutsetShape(double demand, double divisor, bool anyLink)
    {
        (this.demand, this.anyLink) = (demand, anyLink);
        rounding = divisor > 0 ? new Rounding(demand, divisor) : default;
        rounds = rounding.IsSafe;
        RoundedDemand = rounds ? rounding.RightSide : demand;
        var modules = divisor > 0 ? Math.Ceiling(demand / divisor) : 0;
        Step = anyLink ? (modules == 1 ? 0.5 : 0) : modules > 0 ? 1 / modules : 0;
    }

    public double RoundedDemand { get; }

    /// <summary>What one module of the divisor's size counts for, if all count alike; otherwise 0.</summary>
    public double Step { get; }

    public double Of(double capacity)
    {
        var share = capacity >= demand ? 1 : (rounds ? rounding.Of(capacity) : capacity) / RoundedDemand;
        return anyLink ? share / (1 + share) : share;
    }
}
