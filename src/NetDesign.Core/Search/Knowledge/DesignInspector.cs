using NetDesign.Presolve;

namespace NetDesign.Search;

/// <summary>The checker's verdict on a design.</summary>
/// <param name="Searched">The design in the network that is searched; null if it was rejected.</param>
/// <param name="Restored">The same in the user's network. Only a design that may be the best so far is taken there.</param>
/// <param name="Violation">Why it was rejected.</param>
internal sealed record InspectedDesign(CheckedDesign? Searched, CheckedDesign? Restored, string? Violation);

/// <summary>
/// Checks the designs that workers find. A large one takes seconds, so any thread may do this while the search goes on.
/// </summary>
internal sealed class DesignInspector(PresolvedNetwork presolved)
{
    private double costToBeat = double.PositiveInfinity;

    /// <summary>Tells the incumbent's cost. It only falls, so a check that began earlier has done no less than it had to.</summary>
    public void Beat(double cost) => Volatile.Write(ref costToBeat, cost);

    /// <summary>A design becomes the incumbent only once it has passed the checker in the user's own network too.</summary>
    public InspectedDesign Inspect(Design design)
    {
        var searched = DesignChecker.Check(presolved.Reduced, design, out var violation);
        if (searched is null || searched.Cost >= Volatile.Read(ref costToBeat))
            return new InspectedDesign(searched, null, violation);
        var restored = presolved.Restore(searched, out violation);
        return new InspectedDesign(restored is null ? null : searched, restored, violation);
    }
}
