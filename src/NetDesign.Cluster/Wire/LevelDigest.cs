using NetDesign.Search.Checkpoints;

namespace NetDesign.Cluster.Wire;

/// <summary>
/// Jobs and outcomes name a link's levels by number, and each process works the levels out for itself. A build that numbered
/// them differently would return bounds for other designs than it was asked about, so the two sides compare this digest.
/// </summary>
internal static class LevelDigest
{
    /// <summary>
    /// A staircase can be very long, so beyond this level the sample thins out. One level more or less shifts all that are
    /// above it, so a difference between two samples still shows.
    /// </summary>
    private const int DenseLevels = 32;

    public static byte[] Of(Network network) => Fingerprint.Checksummed(Stream.Null, writer =>
    {
        foreach (var stairs in network.Staircases)
        {
            writer.Write(stairs.Lowest);
            foreach (var level in Sample(stairs.Top))
            {
                // Single precision, because a sum that another build rounds differently is still the same level.
                writer.Write(level);
                writer.Write((float)stairs.Capacity(level));
                writer.Write((float)stairs.Cost(level));
                Array.ForEach(stairs.ModuleCounts(level), writer.Write);
            }
        }
    });

    private static IEnumerable<int> Sample(int top)
    {
        for (long level = 0; level < top; level += level < DenseLevels ? 1 : level)
            yield return (int)level;
        yield return top;
    }
}
