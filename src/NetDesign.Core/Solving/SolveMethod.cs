namespace NetDesign;

/// <summary>How search nodes are evaluated. All methods are exact.</summary>
public enum SolveMethod
{
    /// <summary>Ascent, simplex, cuts and heuristics, each where it pays.</summary>
    Auto,

    /// <summary>Simplex price-and-cut at every node, with columns for a link's best level only.</summary>
    Bpc2,

    /// <summary>Simplex price-and-cut at every node, with columns for all levels.</summary>
    Bpc1,

    /// <summary>Branch-and-cut with all columns present.</summary>
    Bc,

    /// <summary>Price-and-cut at the root, then a MIP solve of the restricted master. The bound is the root's.</summary>
    RootHeuristic,
}
