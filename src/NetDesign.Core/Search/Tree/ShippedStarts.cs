using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>
/// Holds the warm starts that came with nodes for which others were waiting, until those nodes are leased. That is nearly
/// always at once, so when it is full it forgets them all.
/// </summary>
internal sealed class ShippedStarts
{
    private const long MostBytes = 64 << 20;

    private readonly Dictionary<long, (byte[] Start, string Home)> starts = [];
    private long bytes;

    public void Keep(Descendant[] descendants, string home)
    {
        foreach (var node in descendants)
        {
            if (node.Start is not { } start)
                continue;
            if (bytes > MostBytes)
            {
                starts.Clear();
                bytes = 0;
            }

            bytes += starts.TryAdd(node.WarmKey, (start, home)) ? start.Length : 0;
        }
    }

    /// <summary>The node as a process is to get it. The one that made it has more than the start in its own cache.</summary>
    public SearchNode Attach(SearchNode node, string process)
    {
        if (!starts.Remove(node.WarmKey, out var entry))
            return node;
        bytes -= entry.Start.Length;
        return entry.Home == process ? node : node with { Start = entry.Start };
    }
}
