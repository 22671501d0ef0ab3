using NetDesign.Branching;

namespace NetDesign.Evaluation;

/// <summary>One stage in the work on a node. <see cref="NodeExpander"/> lists the steps in their order.</summary>
internal interface INodeStep
{
    /// <summary>
    /// Closes the node by raising its bound to the cutoff, splits it by returning a branch, or passes it on. Whichever it
    /// does, it may offer designs and fix levels.
    /// </summary>
    Branch? Take(LocalNode node);
}
