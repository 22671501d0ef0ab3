using NetDesign.Branching;
using NetDesign.Heuristics;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>Branches on a node and bounds its children. Everything that prunes or fixes below the root happens here.</summary>
internal sealed class NodeExpander(
    IBounder bounder, ReliabilityBranching branching, Designer designer, Findings findings, WorkMeter meter)
{
    private readonly List<LevelBound> fixings = [];
    private readonly ExactSettler exact = new(designer, findings, meter);

    /// <summary>Replaces a node by its surviving children, or by itself if the work was cancelled.</summary>
    public void Expand(LocalNode node, long nodeBudget, List<LocalNode> open)
    {
        if (Prune(node) || (node.Estimate is null && !Absorb(node, bounder.Bound(node.Domain, null, findings.Cutoff))))
            return;
        if (exact.SettleIfWide(node) is { } exactSplit)
        {
            Divide(node, new Branch(exactSplit, null, null), nodeBudget, open);
            return;
        }

        if (Prune(node))
            return;
        var candidates = Candidates(node);

        // An ascent climbs too slowly to show that a node is infeasible; simplex proves it at once.
        var looksInfeasible = !findings.KnowsDesign && !designer.CanRoute(node.Domain);
        if (candidates.Count == 0 && !looksInfeasible && !Refine(node, candidates))
            return;
        if ((candidates.Count == 0 || looksInfeasible) && !meter.IsCancelled)
        {
            if (!Settle(node))
                return;
            candidates = Candidates(node);
        }

        // A whole LP solution without a design to match may overload a link, or miss a saving, by less than the LP's tolerance.
        var last = candidates.Count == 0 && !meter.IsCancelled && !findings.IsMetBy(node.Bound) ? exact.SettleLast(node) : null;
        if (Prune(node))
            return;
        if (meter.IsCancelled)
            open.Add(node);
        else if (candidates.Count > 0)
            Divide(node, branching.Choose(node.Domain, node.Estimate!, candidates, findings.Cutoff), nodeBudget, open);
        else if (!findings.IsMetBy(node.Bound) && (last ?? LastResort(node)) is { } split)
            Divide(node, new Branch(split, null, null), nodeBudget, open);
        else
            Close(node);
    }

    /// <summary>Takes a bounder's result into a node and fixes levels by it. Returns false if the node is pruned.</summary>
    public bool Absorb(LocalNode node, Bounded result, bool isRoot = false)
    {
        (node.Bound, node.Estimate) = (Math.Max(node.Bound, result.Bound), result.Estimate);
        if (Prune(node))
            return false;
        fixings.Clear();
        if (result.Estimate is not null)
            bounder.FindFixings(node.Domain, findings.Cutoff, thorough: isRoot, fixings);
        foreach (var fixing in fixings)
        {
            if (isRoot)
                node.Exclude(fixing.Levels);
            else
                node.Fix(fixing);
            findings.Discard(fixing.Bound);
        }

        return true;
    }

    private static List<Split> Candidates(LocalNode node) =>
        node.Estimate is null ? [] : Split.Candidates(node.Domain, node.Estimate);

    /// <summary>
    /// Looks for a split in a node that seems whole, where the bounder prefers that to its LP. False if the node is
    /// pruned.
    /// </summary>
    private bool Refine(LocalNode node, List<Split> candidates)
    {
        if (node.Estimate is null || meter.IsCancelled || LastResort(node) is null
            || bounder.Refine(node.Domain, node.Estimate, findings.Cutoff) is not { } refined)
            return true;
        if (!Absorb(node, refined))
            return false;
        designer.BuildIfNew(designer.RoundUp(node.Domain, node.Estimate, 0.05));
        candidates.AddRange(Candidates(node));

        // An ascent cannot close the last few millionths, however the levels are divided. Those are left to simplex.
        var isNearlyClosed = node.Bound >= findings.Cutoff * (1 - 10 * Tolerances.OptimalGap);
        if (candidates.Count == 0 && !isNearlyClosed && LastResort(node) is { } split)
            candidates.Add(split);
        return !Prune(node);
    }

    /// <summary>
    /// An estimate that looks whole gives a design, but only the LP shows that nothing in the node is cheaper.
    /// </summary>
    private bool Settle(LocalNode node)
    {
        if (node.Estimate is not null)
            designer.BuildIfNew(designer.RoundUp(node.Domain, node.Estimate, 0.05));
        if (Prune(node) || !Absorb(node, bounder.Settle(node.Domain, node.Estimate, findings.Cutoff)))
            return false;
        if (Candidates(node).Count == 0)
        {
            designer.Build(node.Estimate is null
                ? [.. Enumerable.Range(0, node.Domain.Links).Select(node.Domain.Highest)]
                : designer.RoundUp(node.Domain, node.Estimate, Tolerances.Whole));
        }

        return !Prune(node);
    }

    /// <summary>
    /// Where the LP failed, or is whole only within its tolerances, any split makes progress. Null if every link is
    /// fixed.
    /// </summary>
    private static Split? LastResort(LocalNode node)
    {
        var free = Enumerable.Range(0, node.Domain.Links).Where(link => !node.Domain.IsFixed(link));
        var splits = free.Select(link => node.Estimate is null
            ? new Split(link, (node.Domain.Lowest(link) + node.Domain.Highest(link) - 1) / 2, 0.5)
            : Split.Around(node.Domain, node.Estimate, link));
        return splits.Cast<Split?>().MaxBy(split => Math.Min(split!.Value.Fraction, 1 - split.Value.Fraction));
    }

    private void Divide(LocalNode node, Branch branch, long nodeBudget, List<LocalNode> open)
    {
        var parent = node.Estimate;
        node.Estimate = null;
        foreach (var up in (ReadOnlySpan<bool>)[false, true])
        {
            var child = new LocalNode(node, [.. branch.Split.Excluded(node.Domain, up)], node.Depth + 1);
            if (findings.NodesEvaluated < nodeBudget && !meter.IsCancelled)
            {
                var result = bounder.Bound(child.Domain, (up ? branch.Up : branch.Down) ?? parent, findings.Cutoff);
                findings.NodesEvaluated++;
                if (parent is not null && result.Estimate is not null && !meter.IsCancelled)
                    branching.Observe(branch.Split, up, Math.Min(result.Estimate.Value, findings.Cutoff) - parent.Value);
                if (!Absorb(child, result))
                    continue;
            }

            open.Add(child);
        }
    }

    private bool Prune(LocalNode node)
    {
        if (node.Bound < findings.Cutoff)
            return false;
        Close(node);
        return true;
    }

    private void Close(LocalNode node) => findings.Discard(node.Bound);
}
