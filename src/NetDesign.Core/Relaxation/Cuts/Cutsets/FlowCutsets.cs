using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Flow-cutset inequalities. The chosen flows must take a demand across a cut, so over the crossing links
/// <code>sum of (capacity or flow, along) - sum of (flow, against) >= demand.</code>
/// A link along the demand gives round(capacity), or when switched its flow. A directed link against it gives nothing,
/// or when switched round(-capacity) + capacity - flow. With no link switched this is the cutset inequality.
/// Nothing searches for these, since covers give as much in less work.
/// </summary>
internal static class FlowCutsets
{
    public static Cut Build(FlowModel model, FlowCutsetDefinition definition)
    {
        var (inside, signs, divisor, switched) = definition;
        if (Array.TrueForAll(signs, sign => sign == 0))
            return Cut.Trivial(definition);
        var way = (signs.Contains((sbyte)1) ? Way.Out : 0) | (signs.Contains((sbyte)-1) ? Way.In : 0);
        var crossing = Enumerable.Range(0, model.Links.Length)
            .Where(link => inside[model.Links[link].From] != inside[model.Links[link].To])
            .Select(link => (Link: link, Along: Cutsets.Crossings(model.Links[link], inside, way), Switched: switched.Contains(link)))
            .ToArray();
        double[] supplies = [.. model.Flows.Select((flow, index) => signs[index] * SupplyInside(flow, inside))];
        var demand = supplies.Sum();
        var existing = crossing.Where(link => !link.Switched).Sum(link => link.Along * model.Stairs[link.Link].Capacity(0));

        // Scaling by the remainder magnifies rounding errors, so the demand is understated by more than they can be.
        var doubt = 10 * Tolerances.Rounding * (supplies.Sum(Math.Abs) + existing);
        var rounding = new Rounding(Tolerances.Delivered * demand - existing - doubt, divisor);

        // The row is divided by the remainder, so that its right side counts modules.
        var scale = rounding.IsSafe && rounding.Remainder > 1e-6 * demand ? 1 / rounding.Remainder : 0;
        var rightSide = scale * rounding.RightSide;

        // Where no term is negative, none needs to exceed the right side.
        var most = crossing.Any(link => link is { Along: 0, Switched: true }) ? double.PositiveInfinity : rightSide;
        var terms = new List<CutTerm>();
        foreach (var (link, along, isSwitched) in crossing)
        {
            var stairs = model.Stairs[link];
            var sign = inside[model.Links[link].From] ? 1 : -1;
            if (along > 0 && isSwitched)
                terms.Add(new CutTerm(link, null, 0) { FlowCoefficient = scale, ForwardSign = sign });
            else if (along > 0)
                terms.Add(CutTerm.Rising(link, stairs, Along));
            else if (isSwitched)
                terms.Add(new CutTerm(link, Against, stairs.Top) { FlowCoefficient = -scale, ForwardSign = -sign });

            double Along(int level) =>
                Math.Min(most, scale * rounding.Of(along * (stairs.Capacity(level) - stairs.Capacity(0))));
            double Against(int level) => scale * (stairs.Capacity(level) + rounding.Of(-stairs.Capacity(level)));
        }

        if (terms.Exists(term => term.FlowCoefficient != 0))
            return new Cut(definition, rightSide, [.. terms], signs);
        var onLevels = terms.ConvertAll(term => (term.Link, (Func<int, double>)term.LevelCoefficient));
        return new Inequality(onLevels, rightSide, rightSide) { Step = 1 }.ToCut(model.Problem, definition);
    }

    /// <summary>How much of a flow must leave the inside; negative if it must enter.</summary>
    public static double SupplyInside(Flow flow, bool[] inside)
    {
        var crossing = 0.0;
        foreach (var (node, amount) in flow.Sinks)
            crossing += inside[node] != inside[flow.Origin] ? amount : 0;
        return inside[flow.Origin] ? crossing : -crossing;
    }
}
