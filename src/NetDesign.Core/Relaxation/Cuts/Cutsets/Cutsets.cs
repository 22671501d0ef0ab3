using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Cutset inequalities on levels alone. With g a link's capacity across the cut and G the demand, both perhaps rounded:
/// <code>
/// one scenario   sum of g over the links that have not failed >= G
/// any one link   sum of g / (G + g) over all links >= 1
/// </code>
/// The second holds because, with m the largest g, the sum of all is at least G + m. It asks for two links that carry
/// all, or three that carry half, and so on, where the first alone would let the relaxation spread a little over many
/// links.
/// </summary>
internal static class Cutsets
{
    /// <summary>How many times its capacity a link carries across the cut, in the directions that count.</summary>
    public static int Crossings(Link link, bool[] inside, Way way) => inside[link.From] == inside[link.To] ? 0
        : link.Direction == LinkDirection.Bidirected && way == Way.Both ? 2
        : link.IsTwoWay || way.HasFlag(inside[link.From] ? Way.Out : Way.In) ? 1 : 0;

    /// <summary>The load that a commodity must take across the cut, in the directions that count.</summary>
    public static double Across(Commodity commodity, bool[] inside, Way way)
    {
        var leaving = ((inside[commodity.Origin] ? 1 : 0) - (inside[commodity.Destination] ? 1 : 0)) * commodity.Amount;
        var doubt = 0.0;
        if (commodity.Supplies is { } supplies)
        {
            // Routes may miss each supply by a tolerance, which can be large beside the difference of two supplies.
            leaving = supplies.Sum(end => inside[end.Node] ? end.Amount : 0);
            doubt = 4 * (1 - Tolerances.Delivered + supplies.Count * Tolerances.Roundoff) * commodity.Amount;
        }

        return way.HasFlag(leaving > 0 ? Way.Out : Way.In) ? commodity.Weight * Math.Max(0, Math.Abs(leaving) - doubt) : 0;
    }

    public static Cut Build(Problem problem, CutsetDefinition definition)
    {
        var (inside, bothWays, index, divisor, anyLink) = definition;
        var (scenario, way, total) = (problem.Scenarios[index], bothWays ? Way.Both : Way.Out, 0.0);

        // The cut for any one link holds for the commodities that are carried after a failure.
        var carrier = anyLink ? scenario with { Failure = "any link" } : scenario;
        foreach (var commodity in problem.Tables[scenario.Table])
        {
            var mayCross = inside[commodity.Origin] != inside[commodity.Destination] || commodity.Supplies is not null;
            if (mayCross && carrier.Carries(commodity))
                total += Across(commodity, inside, way);
        }

        var crossing = problem.Links
            .Select((link, own) => (Link: own, Times: Crossings(link, inside, way), Stairs: problem.Staircases[own]))
            .Where(each => each.Times > 0 && !scenario.FailedLinks.Contains(each.Link)).ToList();

        // Any link may be the one that fails, so none of the existing capacity can then be taken for granted.
        var existing = anyLink ? 0 : crossing.Sum(each => each.Times * each.Stairs.Capacity(0));
        var demand = total * (1 - Inequality.MarginOf(problem)) - existing;
        if (!(demand > 0) || (anyLink && (scenario.Failure is not null || !problem.SurvivesAnyLink)))
            return Cut.Trivial(definition);
        var shape = new CutsetShape(demand, divisor, anyLink);
        var terms = crossing.ConvertAll<(int, Func<int, double>)>(each =>
            (each.Link, level => shape.Of(each.Times * (each.Stairs.Capacity(level) - (anyLink ? 0 : each.Stairs.Capacity(0))))));
        return new Inequality(terms, 1, total / shape.RoundedDemand) { Step = shape.Step, Shape = shape.Kind }.ToCut(problem, definition);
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

    public TermShape Kind => rounds ? TermShape.Rounded : TermShape.Concave;

    /// <summary>What one module of the divisor's size counts for, if all count alike; otherwise 0.</summary>
    public double Step { get; }

    public double Of(double capacity)
    {
        var share = capacity >= demand ? 1 : (rounds ? rounding.Of(capacity) : capacity) / RoundedDemand;
        return anyLink ? share / (1 + share) : share;
    }
}
