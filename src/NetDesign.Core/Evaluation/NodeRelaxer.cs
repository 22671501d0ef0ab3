using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>Bounds search nodes, and fixes their levels by the certificates that come with the bounds.</summary>
internal sealed class NodeRelaxer(IBounder bounder, OutcomeBuilder outcome)
{
    public IBounder Bounder => bounder;

    public bool IsClosed(LocalNode node) => node.Bound >= outcome.Cutoff;

    public Relaxed Relax(LocalNode node, WarmStart? start, Effort effort)
    {
        var relaxed = bounder.Relax(node.Domain, start, effort, outcome.Cutoff);
        Absorb(node, relaxed, isRoot: false);
        return relaxed;
    }

    /// <summary>
    /// Takes a result into a node. The root's fixings hold in the whole tree, so the coordinator tells them to each process
    /// once. Those of other nodes are too many for the pool, and last only as long as the node's warm start.
    /// </summary>
    public void Absorb(LocalNode node, Relaxed relaxed, bool isRoot)
    {
        (node.Bound, node.Estimate) = (Math.Max(node.Bound, relaxed.Bound), relaxed.Estimate);
        if (IsClosed(node) || relaxed is not { Estimate: { } estimate, Certificate: { } certificate })
            return;

        // An ascent never visits the levels above saturation, so it gains nothing when they go.
        foreach (var fixing in certificate.Fixings(node.Domain, outcome.Cutoff, thorough: isRoot || !estimate.IsAveraged))
        {
            if (isRoot)
                outcome.Add(fixing);
            node.Fix(fixing);
            outcome.Discard(fixing.Bound);
        }
    }
}
