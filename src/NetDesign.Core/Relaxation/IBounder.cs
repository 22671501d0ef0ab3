namespace NetDesign.Relaxation;

/// <summary>A certified bound on a domain, infinite if it is infeasible, and the estimate behind it if the work got that far.</summary>
internal readonly record struct Bounded(double Bound, Estimate? Estimate);

/// <summary>Bounds domains, each starting from the estimate of a similar one, or from the root's where there is none.</summary>
internal interface IBounder : IDisposable
{
    FlowModel Model { get; }

    /// <summary>After <see cref="Bound"/> or <see cref="Settle"/> gave an estimate, it holds the level values of that domain.</summary>
    Certifier Certifier { get; }

    /// <summary>A quick look, for dives. Null if it was cancelled or found the domain infeasible.</summary>
    Estimate? Probe(Domain domain, Estimate? start, double cutoff);

    /// <summary>Like <see cref="Probe"/>, but close enough to compare the sides of a split.</summary>
    Estimate? Try(Domain domain, Estimate start, double cutoff);

    /// <summary>The usual effort for a search node.</summary>
    Bounded Bound(Domain domain, Estimate? start, double cutoff);

    /// <summary>Solves the LP to its optimum, unless the bound reaches the cutoff first.</summary>
    Bounded Settle(Domain domain, Estimate? start, double cutoff);
}
