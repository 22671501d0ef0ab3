using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>A node of the subtree that one job works on.</summary>
internal sealed class LocalNode
{
    public LocalNode(SearchNode leased, int index, Domain domain) =>
        (Index, Domain, Bound, Depth, WarmKey) = (index, domain, leased.Bound, leased.Depth, leased.WarmKey);

    public LocalNode(LocalNode parent, LevelRange[] excluded, int depth)
    {
        (Parent, Domain, Bound, Depth) = (parent, parent.Domain.Clone(), parent.Bound, depth);
        Exclude(excluded);
    }

    /// <summary>Null for a leased node.</summary>
    public LocalNode? Parent { get; }

    public Domain Domain { get; }

    /// <summary>What this job excluded at the node.</summary>
    public List<LevelRange> Excluded { get; } = [];

    public int Depth { get; }

    public double Bound { get; set; }

    public Estimate? Estimate { get; set; }

    public long WarmKey { get; set; }

    /// <summary>The node's number in the outcome, once it has one.</summary>
    private int? Index { get; set; }

    public void Exclude(params ReadOnlySpan<LevelRange> ranges)
    {
        Excluded.AddRange(ranges);
        Domain.Exclude(ranges);
    }

    /// <summary>Lists open nodes, each after its ancestors. Ancestors with no open descendant are left out.</summary>
    public static Descendant[] Describe(IEnumerable<LocalNode> open, int leased, WarmStartCache cache)
    {
        var descendants = new List<Descendant>();
        foreach (var node in open)
            Add(node, node.Estimate is null ? node.WarmKey : cache.Put(node.Estimate, node.Bound), isOpen: true);
        return [.. descendants];

        int Add(LocalNode node, long warmKey, bool isOpen)
        {
            // A leased node is its own parent: it comes back with what the job excluded at it.
            var parent = node.Parent is null ? node.Index!.Value : NumberOf(node.Parent);
            descendants.Add(new Descendant(parent, [.. node.Excluded], node.Bound, node.Depth, warmKey, isOpen));
            return leased + descendants.Count - 1;
        }

        int NumberOf(LocalNode ancestor)
        {
            if (ancestor.Index is null || ancestor.Excluded.Count > 0)
            {
                ancestor.Index = Add(ancestor, 0, isOpen: false);
                ancestor.Excluded.Clear();
            }

            return ancestor.Index.Value;
        }
    }
}
