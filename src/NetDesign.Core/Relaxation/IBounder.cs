using NetDesign.Jobs;

namespace NetDesign.Relaxation;

/// <summary>How hard a bounder works on a domain, from least to most.</summary>
internal enum Effort
{
    /// <summary>A quick look, for the steps of a dive. It need not prove anything.</summary>
    Dive,

    /// <summary>Close enough to compare the sides of a split. It need not prove anything either.</summary>
    Trial,

    /// <summary>The usual effort for a search node.</summary>
    Node,

    /// <summary>A closer look at a domain that seems whole. Only a bounder that <see cref="IBounder.Refines"/> is asked.</summary>
    Fine,

    /// <summary>The LP is solved to its optimum, unless the bound reaches the cutoff first.</summary>
    Exact,

    /// <summary>The most, with a thorough search for cuts. Only the root is worth it.</summary>
    Root,
}

/// <summary>What relaxing a domain has shown.</summary>
/// <param name="Bound">
/// No design in the domain costs less. It is infinite if there is none, and minus infinity if nothing was proved.
/// </param>
/// <param name="Estimate">The fractional design. Null if the domain is infeasible, or the work stopped too early.</param>
/// <param name="Certificate">The prices behind the estimate, by which levels can be fixed. Null if there are none.</param>
internal readonly record struct Relaxed(double Bound, Estimate? Estimate = null, Certificate? Certificate = null)
{
    /// <summary>The same with a bound that was proved earlier, if that is the higher.</summary>
    public Relaxed AtLeast(double bound) => this with { Bound = Math.Max(Bound, bound) };
}

/// <summary>A relaxation of the problem, with a way to solve it. One object serves one worker.</summary>
internal interface IBounder : IDisposable
{
    /// <summary>
    /// A pseudocost is trusted after this many observations. Where a trial costs as much as a node, more than one does
    /// not pay.
    /// </summary>
    int ReliableObservations => 1;

    /// <summary>Whether <see cref="Effort.Fine"/> and further splits close a domain sooner than its exact LP does.</summary>
    bool Refines => false;

    /// <summary>
    /// Relaxes a domain, and stops early once the bound reaches the cutoff. <paramref name="start"/> comes from an
    /// estimate of a similar domain by a bounder of the same kind; without one, the work starts where the root ended.
    /// </summary>
    Relaxed Relax(Domain domain, WarmStart? start, Effort effort, double cutoff);

    /// <summary>The start that a bounder of the same guide has described by these numbers.</summary>
    WarmStart? StartAt(float[] bulk, float[] remainder) => null;

    /// <summary>The guide, with all that another worker needs to set up a bounder like this one.</summary>
    RootGuide Describe(RootGuide guide);
}
