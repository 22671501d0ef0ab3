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
    /// The open descendants of an outcome. A stretch of the tree that no longer forks becomes one step, which saves an
    /// object for every branching whose other side was pruned.
    /// </summary>
    public static List<OpenNode> Leaves(OpenNode[] leased, Descendant[] descendants)
    {
        var users = new int[leased.Length + descendants.Length];
        for (var index = descendants.Length - 1; index >= 0; index--)
        {
            if (descendants[index].IsOpen)
                users[leased.Length + index]++;
            if (users[leased.Length + index] > 0)
                users[descendants[index].Parent]++;
        }

        var steps = new (NodePath? Path, List<Decision>? Unpacked, double Bound)[users.Length];
        for (var index = 0; index < leased.Length; index++)
        {
            steps[index] = (leased[index].Path, null, leased[index].Bound);
            if (users[index] == 1 && leased[index].Path is { } path)
            {
                path.UnpackInto(steps[index].Unpacked = []);
                steps[index].Path = path.Parent;
            }
        }

        var (leaves, scratch) = (new List<OpenNode>(), new List<Decision>());
        for (var index = leased.Length; index < users.Length; index++)
        {
            if (users[index] == 0)
                continue;
            var descendant = descendants[index - leased.Length];
            var parent = steps[descendant.Parent];
            var isStep = descendant.IsOpen || users[index] > 1;
            var (decisions, bound) = (parent.Unpacked ?? (isStep ? scratch : []), Math.Max(parent.Bound, descendant.Bound));
            decisions.AddRange(descendant.Decisions);
            steps[index] = isStep ? (NodePath.Extend(parent.Path, decisions), null, bound) : (parent.Path, decisions, bound);
            scratch.Clear();
            if (descendant.IsOpen)
                leaves.Add(new OpenNode(steps[index].Path, bound, descendant.WarmKey, descendant.Depth));
        }

        return leaves;
    }
}
