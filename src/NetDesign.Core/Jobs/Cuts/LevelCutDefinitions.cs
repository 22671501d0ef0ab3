using MessagePack;

namespace NetDesign.Jobs;

/// <summary>The row that keeps what modules and setup cost within the budget.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record BudgetDefinition : CutDefinition
{
    public override bool IsStated() => true;
}

/// <summary>The links that leave a set of nodes, and have not failed, must carry the demand that leaves it.</summary>
/// <param name="Inside">The set.</param>
/// <param name="BothWays">Whether what enters the set is counted too, as suits undirected links.</param>
/// <param name="Scenario">The scenario.</param>
/// <param name="Divisor">The capacity by which the inequality is rounded; 0 for none.</param>
/// <param name="AnyLink">Whether the cut is for the failure of any one of the links, and not for the scenario's own.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record CutsetDefinition(
    [property: Key(0)] bool[] Inside,
    [property: Key(1)] bool BothWays,
    [property: Key(2)] int Scenario,
    [property: Key(3)] double Divisor,
    [property: Key(4)] bool AnyLink) : CutDefinition;

/// <summary>A metric inequality: under any lengths, a scenario's demand travels at least its shortest distances.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Lengths">For each arc of the scenario's plain form.</param>
/// <param name="Extras">Further lengths that only one commodity has.</param>
/// <param name="WithCosts">Whether unit costs count as length too. The inequality then bounds the cost of flow.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record MetricDefinition(
    [property: Key(0)] int Scenario,
    [property: Key(1)] double[] Lengths,
    [property: Key(2)] ExtraLength[] Extras,
    [property: Key(3)] bool WithCosts) : CutDefinition;

[MessagePackObject(AllowPrivate = true)]
internal readonly record struct ExtraLength(
    [property: Key(0)] int Commodity, [property: Key(1)] int Arc, [property: Key(2)] double Length);

/// <summary>A bound on the cost of flow, from potentials for each commodity of the first scenario.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record PotentialsDefinition([property: Key(0)] float[] Potentials) : CutDefinition;

/// <summary>A weighted sum of cuts, rounded.</summary>
/// <param name="Parts">The cuts.</param>
/// <param name="Weights">A positive weight for each, as scaled to a right side of 1. The sum is rounded to whole numbers.</param>
/// <param name="Anchors">For each link, the level from which its term is counted.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RoundedSumDefinition(
    [property: Key(0)] CutDefinition[] Parts,
    [property: Key(1)] double[] Weights,
    [property: Key(2)] int[] Anchors) : CutDefinition;

/// <summary>If exact arithmetic finds no routing for a scenario on these levels, some link needs a higher one.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record ShortfallDefinition([property: Key(0)] int Scenario, [property: Key(1)] int[] Levels) : CutDefinition;
