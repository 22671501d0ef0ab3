using MessagePack;

namespace NetDesign.Jobs;

/// <summary>How much a bound rose, per level moved, when a link was branched down or up.</summary>
[MessagePackObject(AllowPrivate = true)]
internal readonly record struct BranchObservation([property: Key(0)] int Link, [property: Key(1)] bool Up, [property: Key(2)] float Gain);

/// <summary>Mean gains of branching, at index 2 * link for down and 2 * link + 1 for up. Copy before sharing.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Pseudocosts([property: Key(0)] float[] Means, [property: Key(1)] int[] Counts)
{
    /// <summary>Gains drift as the tree deepens, so a mean forgets all but about this many observations.</summary>
    private const int Memory = 64;

    public static Pseudocosts Empty(int links) => new(new float[2 * links], new int[2 * links]);

    public static int IndexOf(int link, bool up) => 2 * link + (up ? 1 : 0);

    public void Add(BranchObservation observation)
    {
        var index = IndexOf(observation.Link, observation.Up);
        Counts[index] = Math.Min(Memory, Counts[index] + 1);
        Means[index] += (observation.Gain - Means[index]) / Counts[index];
    }

    public Pseudocosts Copy() => new([.. Means], [.. Counts]);
}
