using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Flow-cutset inequalities. The chosen flows must take a demand across a cut, so over the crossing links
/// <code>sum of (capacity or flow, along) - sum of (flow, against) >= demand.</code>
/// A link along the demand gives round(capacity), or when switched its flow. A directed link against it gives nothing,
/// or when switched round(-capacity) + capacity - flow. With no link switched this is the cutset inequality.
/// </summary>
internal sealed class CutsetFamily : ICutFamily
{
    public bool Makes(CutDefinition definition) => definition is CutsetDefinition;

    public ICutSearch? SearchFor(CutContext context) => (context.Kinds & (CutKinds.Cutsets | CutKinds.FlowCutsets)) == 0
        ? null
        : new CutsetSearch(context.Model, context.Point, context.Meter, context.Kinds.HasFlag(CutKinds.FlowCutsets));

    public Cut Build(FlowModel model, CutDefinition definition)
    {
        var (inside, signs, divisor, switched) = (CutsetDefinition)definition;
        var (leaving, entering) = (signs.Contains((sbyte)1), signs.Contains((sbyte)-1));
        var crossing = Enumerable.Range(0, model.Links.Length)
            .Where(link => inside[model.Links[link].From] != inside[model.Links[link].To])
            .Select(link => (
                Link: link,
                Along: ChannelsAlong(model.Links[link], inside, leaving, entering),
                Switched: switched.Contains(link)))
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
                terms.Add(new CutTerm(link, sign, scale, null, 0));
            else if (along > 0)
                terms.Add(new CutTerm(link, sign, 0, Along, CutTerm.LevelsOfRising(stairs, Along)));
            else if (isSwitched)
                terms.Add(new CutTerm(link, -sign, -scale, Against, stairs.Top + 1));

            double Along(int level) =>
                Math.Min(most, scale * rounding.Of(along * (stairs.Capacity(level) - stairs.Capacity(0))));
            double Against(int level) => scale * (stairs.Capacity(level) + rounding.Of(-stairs.Capacity(level)));
        }

        return new Cut(definition, rightSide, [.. terms], signs);
    }

    /// <summary>How many times a crossing link's capacity is open to flows that leave or enter the inside.</summary>
    public static int ChannelsAlong(Link link, bool[] inside, bool leaving, bool entering) => link.Direction switch
    {
        LinkDirection.Directed => (inside[link.From] ? leaving : entering) ? 1 : 0,
        LinkDirection.Bidirected => (leaving ? 1 : 0) + (entering ? 1 : 0),
        _ => leaving || entering ? 1 : 0,
    };

    /// <summary>How much of a flow must leave the inside; negative if it must enter.</summary>
    public static double SupplyInside(Flow flow, bool[] inside)
    {
        var crossing = 0.0;
        foreach (var (node, amount) in flow.Sinks)
            crossing += inside[node] != inside[flow.Origin] ? amount : 0;
        return inside[flow.Origin] ? crossing : -crossing;
    }
}
