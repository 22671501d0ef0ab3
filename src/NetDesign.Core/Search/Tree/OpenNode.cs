using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>A search node as the coordinator keeps it.</summary>
/// <param name="Path">Its decisions; null for none.</param>
/// <param name="Bound">No design in the node costs less.</param>
/// <param name="WarmKey">See <see cref="SearchNode.WarmKey"/>.</param>
/// <param name="Depth">Branchings above the node.</param>
/// <param name="Strikes">Blame for the failures of jobs that held it.</param>
internal readonly record struct OpenNode(NodePath? Path, double Bound, long WarmKey = 0, int Depth = 0, int Strikes = 0)
{
    public SearchNode Unpack() => new(NodePath.Expand(Path), Bound, Depth, WarmKey);

    /// <summary>
    /// The open descendants of an outcome. Each gets a copy of its leased node's last step with its own decisions added,
    /// until that step has grown long enough to be worth sharing. A step for every branching would take as much memory,
    /// and following those through it takes far longer than all else that the coordinator does with a node.
    /// </summary>
    public static List<OpenNode> Leaves(OpenNode[] leased, Descendant[] descendants)
    {
        var starts = Array.ConvertAll(leased, node => NodePath.Reopen(node.Path));
        var (leaves, decisions) = (new List<OpenNode>(descendants.Length), new List<Decision>());
        foreach (var leaf in descendants)
        {
            if (!leaf.IsOpen)
                continue;
            decisions.Clear();
            var (step, bound) = (leaf, leaf.Bound);
            for (; step.Parent >= leased.Length; bound = Math.Max(bound, step.Bound))
            {
                decisions.AddRange(step.Decisions);
                step = descendants[step.Parent - leased.Length];
            }

            decisions.AddRange(step.Decisions);
            var (shared, copied) = starts[step.Parent];
            decisions.AddRange(copied);
            leaves.Add(new OpenNode(NodePath.Extend(shared, decisions), Math.Max(bound, leased[step.Parent].Bound), leaf.WarmKey, leaf.Depth));
        }

        return leaves;
    }
}
