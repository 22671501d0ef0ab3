using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>A bounder that has bounded the root.</summary>
/// <param name="Candidate">What made it.</param>
/// <param name="Bounder">It is set up for the tree.</param>
/// <param name="Result">The root's bound, estimate and certificate.</param>
/// <param name="Handicap">The share by which it must beat the leader's bound; below 0 if its nodes are the quicker.</param>
internal sealed record Trial(IRootCandidate Candidate, IBounder Bounder, Relaxed Result, double Handicap = 0)
{
    /// <summary>A search for designs that belongs to the method, to be run once the root's bound is safe.</summary>
    public Action? FindDesigns { get; init; }
}

/// <summary>A way to bound the tree, which the root may try. Give it a row in <see cref="RootPolicy"/>.</summary>
internal interface IRootCandidate
{
    /// <summary>What a guide calls it. Checkpoints store the name, so it never changes.</summary>
    string Name { get; }

    /// <summary>Bounds the root within the candidate's own budget. Null if the bounder cannot take this problem.</summary>
    Trial? Try(RootContest contest);

    /// <summary>The same bounder, for a worker that did not solve the root itself.</summary>
    IBounder Restore(RootGuide guide, Workbench bench);
}
