using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>A node of the subtree that one job works on.</summary>
internal sealed class LocalNode
{
    public LocalNode(SearchNode leased, int index, Domain domain) =>
        (Index, Domain, Bound, Depth, WarmKey, Shipped) = (index, domain, leased.Bound, leased.Depth, leased.WarmKey, leased.Start);

    public LocalNode(LocalNode parent, Decision[] decisions, int depth)
    {
        (Parent, Domain, Bound, Depth, FixedBound) = (parent, parent.Domain.Clone(), parent.Bound, depth, parent.FixedBound);
        Decisions.AddRange(decisions);
        Domain.Apply(decisions);
    }

    /// <summary>Null for a leased node.</summary>
    public LocalNode? Parent { get; }

    public Domain Domain { get; private set; }

    /// <summary>The least bound of the levels that fixing took from the domain without adding them to <see cref="Decisions"/>.</summary>
    public double FixedBound { get; private set; } = double.PositiveInfinity;

    /// <summary>What this job excluded at the node, for the pool to remember.</summary>
    public List<Decision> Decisions { get; } = [];

    public int Depth { get; }

    public double Bound { get; set; }

    public Estimate? Estimate { get; set; }

    public long WarmKey { get; set; }

    /// <summary>The warm start that the node came with, or is to leave with; see <see cref="ShippedStart"/>.</summary>
    public byte[]? Shipped { get; set; }

    /// <summary>The node's number in the outcome, once it has one.</summary>
    private int? Index { get; set; }

    /// <summary>Removes levels for as long as the node's warm start lasts.</summary>
    public void Fix(LevelBound fixing)
    {
        Domain.Exclude(fixing.Levels);
        FixedBound = Math.Min(FixedBound, fixing.Bound);
    }

    public void Resume(RelaxedNode start, LevelRange[] globalFixings) =>
        (Estimate, Domain, FixedBound) = (start.Estimate, start.Domain.Without(globalFixings), start.FixedBound);

    /// <summary>Lists open nodes, each after its ancestors. Ancestors with no open descendant are left out.</summary>
    public static Descendant[] Describe(IEnumerable<LocalNode> open, int leased, WarmStartCache cache)
    {
        var descendants = new List<Descendant>();
        foreach (var node in open)
        {
            var warmKey = node.Estimate is null ? node.WarmKey : cache.Put(new RelaxedNode(node.Estimate, node.Domain, node.FixedBound), node.Bound);
            Add(node, warmKey, isOpen: true);
        }

        return [.. descendants];

        int Add(LocalNode node, long warmKey, bool isOpen)
        {
            // A leased node is its own parent: it comes back with what the job excluded at it.
            var parent = node.Parent is null ? node.Index!.Value : NumberOf(node.Parent);
            descendants.Add(new Descendant(parent, [.. node.Decisions], node.Bound, node.Depth, warmKey, isOpen) { Start = node.Shipped });
            return leased + descendants.Count - 1;
        }

        int NumberOf(LocalNode ancestor)
        {
            if (ancestor.Index is null || ancestor.Decisions.Count > 0)
            {
                ancestor.Index = Add(ancestor, 0, isOpen: false);
                ancestor.Decisions.Clear();
            }

            return ancestor.Index.Value;
        }
    }
}
