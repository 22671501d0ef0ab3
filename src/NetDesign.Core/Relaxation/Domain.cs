using System.Collections.Immutable;
using NetDesign.Jobs;

namespace NetDesign.Relaxation;

/// <summary>
/// The levels that each link still allows: an interval, less any holes. Both ends of an interval are allowed. Where
/// routes must be whole, it also holds the decisions on them, which a bounder of split flows may ignore.
/// </summary>
internal sealed class Domain
{
    private readonly Staircase[] stairs;
    private readonly int[] lowest;
    private readonly int[] highest;

    // Only branching on a single level makes holes, so the list is short and usually empty.
    private ImmutableArray<LevelRange> holes;

    public Domain(Staircase[] stairs)
        : this(stairs, [.. stairs.Select(link => link.Lowest)], [.. stairs.Select(link => link.Top)], [])
    {
        IsEmpty = stairs.Any(link => link.Lowest > link.Top);
    }

    private Domain(Staircase[] stairs, int[] lowest, int[] highest, ImmutableArray<LevelRange> holes) =>
        (this.stairs, this.lowest, this.highest, this.holes) = (stairs, lowest, highest, holes);

    public int Links => lowest.Length;

    /// <summary>Whether some link has no level left. Nothing else may be read from an empty domain.</summary>
    public bool IsEmpty { get; private set; }

    /// <summary>The decisions that state <see cref="PrefixBound"/>s.</summary>
    public ImmutableArray<Decision> RouteDecisions { get; private set; } = [];

    /// <summary>Whether every link has one level left.</summary>
    public bool IsLeaf => lowest.AsSpan().SequenceEqual(highest);

    public Staircase Stairs(int link) => stairs[link];

    public int Lowest(int link) => lowest[link];

    public int Highest(int link) => highest[link];

    public bool IsFixed(int link) => lowest[link] == highest[link];

    public bool Allows(int link, int level) =>
        level >= lowest[link] && level <= highest[link] && (holes.IsEmpty || HoleAt(link, level) is null);

    public Domain Clone() => new(stairs, [.. lowest], [.. highest], holes) { IsEmpty = IsEmpty, RouteDecisions = RouteDecisions };

    public LevelRange Above(int link, int level) => new(link, level + 1, highest[link]);

    public LevelRange Below(int link, int level) => new(link, lowest[link], level - 1);

    /// <summary>These reach to the ends of the staircase, so that they mean the same in a domain with fewer fixings.</summary>
    public LevelRange AllAbove(int link, int level) => new(link, level + 1, stairs[link].Top);

    public static LevelRange AllBelow(int link, int level) => new(link, 0, level - 1);

    public Domain Without(ReadOnlySpan<LevelRange> ranges)
    {
        var domain = Clone();
        domain.Exclude(ranges);
        return domain;
    }

    public Domain With(ReadOnlySpan<Decision> decisions)
    {
        var domain = Clone();
        domain.Apply(decisions);
        return domain;
    }

    /// <summary>The one place that gives each kind of decision its meaning.</summary>
    public void Apply(ReadOnlySpan<Decision> decisions)
    {
        List<Decision>? onRoutes = null;
        foreach (var decision in decisions)
        {
            switch (decision.Kind)
            {
                case DecisionKind.Levels:
                    Exclude(decision.ToLevels());
                    break;
                case DecisionKind.PrefixFlow or DecisionKind.PrefixCount or DecisionKind.PrefixArc:
                    (onRoutes ??= []).Add(decision);
                    break;
                default:
                    throw new InvalidOperationException($"A decision is of the unknown kind {decision.Kind}.");
            }
        }

        if (onRoutes is not null)
            RouteDecisions = RouteDecisions.AddRange(onRoutes);
    }

    public void Exclude(params ReadOnlySpan<LevelRange> ranges)
    {
        foreach (var range in ranges)
        {
            var (link, first, last) = range;
            if (first > last || last < lowest[link] || first > highest[link])
                continue;
            if (first <= lowest[link])
                lowest[link] = Math.Min(last, highest[link]) + 1;
            else if (last >= highest[link])
                highest[link] = first - 1;
            else
                holes = holes.Add(range);
            while (HoleAt(link, lowest[link]) is { } hole)
                lowest[link] = hole.Last + 1;
            while (HoleAt(link, highest[link]) is { } hole)
                highest[link] = hole.First - 1;
            IsEmpty |= lowest[link] > highest[link];
        }
    }

    private LevelRange? HoleAt(int link, int level)
    {
        foreach (var hole in holes)
        {
            if (hole.Link == link && hole.First <= level && level <= hole.Last)
                return hole;
        }

        return null;
    }
}
