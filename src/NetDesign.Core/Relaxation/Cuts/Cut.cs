using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>One link's part of a cut: a coefficient for each of its levels, and one for the counted flows on it.</summary>
internal sealed class CutTerm(int link, int forwardSign, double flowCoefficient, Func<int, double>? levelCoefficient, int levels)
{
    private double[]? table;

    public int Link => link;

    public double FlowCoefficient => flowCoefficient;

    public bool HasLevels => levelCoefficient is not null;

    public double[] LevelTable => table ??= [.. Enumerable.Range(0, levels).Select(LevelCoefficient)];

    public double LevelCoefficient(int level) => levelCoefficient?.Invoke(level) ?? 0;

    /// <summary>The flow coefficient applies on this arc to the flows of this sign.</summary>
    public int SignOn(int arc) => (arc & 1) == 0 ? forwardSign : -forwardSign;
}

/// <summary>
/// A flow-cutset inequality. The chosen flows must take a demand across a cut, so over the crossing links
/// <code>sum of (capacity or flow, along) - sum of (flow, against) >= demand.</code>
/// A link along the demand gives round(capacity), or when switched its flow. A directed link against it gives nothing,
/// or when switched round(-capacity) + capacity - flow. With no link switched this is the cutset inequality. It has
/// one term a link, so its multiplier only changes that link's level costs and unit costs, and pricing stays a knapsack.
/// </summary>
internal sealed class Cut
{
    private readonly Dictionary<int, CutTerm> byLink;

    public Cut(FlowModel model, CutDefinition definition)
    {
        Definition = definition;
        var (inside, signs, divisor, switched) = definition;
        var (leaving, entering) = (signs.Contains((sbyte)1), signs.Contains((sbyte)-1));
        var crossing = Enumerable.Range(0, model.Links.Length)
            .Where(link => inside[model.Links[link].From] != inside[model.Links[link].To])
            .Select(link => (Link: link, Along: ChannelsAlong(model.Links[link], inside, leaving, entering), Switched: switched.Contains(link)))
            .ToArray();
        double[] supplies = [.. model.Flows.Select((flow, index) => signs[index] * SupplyInside(flow, inside))];
        var demand = supplies.Sum();
        var existing = crossing.Where(link => !link.Switched).Sum(link => link.Along * model.Stairs[link.Link].Capacity(0));

        // Scaling by the remainder magnifies rounding errors, so the demand is understated by more than they can be.
        var rounding = new Rounding(demand - existing - 10 * Tolerances.Rounding * (supplies.Sum(Math.Abs) + existing), divisor);

        // The row is divided by the remainder, so that its right side counts modules.
        var scale = rounding.IsSafe && rounding.Remainder > 1e-6 * demand ? 1 / rounding.Remainder : 0;
        RightSide = scale * rounding.RightSide;

        // Where no term is negative, none needs to exceed the right side.
        var most = crossing.Any(link => link is { Along: 0, Switched: true }) ? double.PositiveInfinity : RightSide;
        var terms = new List<CutTerm>();
        foreach (var (link, along, isSwitched) in crossing)
        {
            var stairs = model.Stairs[link];
            var sign = inside[model.Links[link].From] ? 1 : -1;
            if (along > 0 && isSwitched)
                terms.Add(new CutTerm(link, sign, scale, null, 0));
            else if (along > 0)
                terms.Add(new CutTerm(link, sign, 0, Along, stairs.Top + 1));
            else if (isSwitched)
                terms.Add(new CutTerm(link, -sign, -scale, Against, stairs.Top + 1));

            double Along(int level) => Math.Min(most, scale * rounding.Of(along * (stairs.Capacity(level) - stairs.Capacity(0))));
            double Against(int level) => scale * (stairs.Capacity(level) + rounding.Of(-stairs.Capacity(level)));
        }

        Terms = [.. terms];
        byLink = terms.ToDictionary(term => term.Link);
    }

    public CutDefinition Definition { get; }

    public double RightSide { get; }

    public CutTerm[] Terms { get; }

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

    public CutTerm? TermOf(int link) => byLink.GetValueOrDefault(link);

    public double FlowCoefficient(CutTerm term, int arc, int flow) => Definition.Signs[flow] == term.SignOn(arc) ? term.FlowCoefficient : 0;
}
