using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>What a bounder can ask a search for. Several families may answer to the same kind.</summary>
[Flags]
internal enum CutKinds
{
    None = 0,

    /// <summary>Quick cuts on the levels of the links around a set of nodes.</summary>
    Cutsets = 1,

    /// <summary>Cuts on levels and flows, for which the point must have flows. They are many and small.</summary>
    Covers = 2,

    /// <summary>Cuts on levels that are derived from other cuts.</summary>
    Sums = 4,

    /// <summary>Cuts on levels from routing every scenario. They remove whole levels unless those fit.</summary>
    Routed = 8,

    /// <summary>Cuts on the cost of flow from routing the first scenario. They are exact at whole levels.</summary>
    FlowCost = 16,

    /// <summary>Cuts on the cost of flow that are stronger at fractional points, and far slower to find.</summary>
    LinkedFlowCost = 32,
}

/// <summary>What a search is to find.</summary>
/// <param name="Kinds">The kinds of cut.</param>
/// <param name="Work">About how much work it may take.</param>
/// <param name="Most">The most cuts that are wanted.</param>
internal sealed record CutRequest(CutKinds Kinds, double Work, int Most)
{
    /// <summary>Cuts that the point satisfies are wanted too, if their slack is less than this many modules.</summary>
    public double MostSlack { get; init; }

    /// <summary>A cut on the cost of flow is wanted only if it shows that the point pays this much too little.</summary>
    public double LeastUnderpayment { get; init; }
}

/// <summary>A kind of inequality. List it in <see cref="CutFamilies"/>, and its definition on <see cref="CutDefinition"/>.</summary>
internal interface ICutFamily
{
    /// <summary>The requests that it answers.</summary>
    CutKinds Kinds { get; }

    /// <summary>The cuts that are part of the problem itself, which every bounder holds from the start.</summary>
    IEnumerable<Cut> Stated => [];

    /// <summary>The cut that a definition stands for, valid whatever that holds. Null for another family's definition.</summary>
    Cut? Build(CutDefinition definition);

    /// <summary>
    /// Cuts that the separator's point is likely to violate, the best first. The separator checks each, and stops reading
    /// when it has enough.
    /// </summary>
    IEnumerable<Cut> Find(CutRequest request);
}
