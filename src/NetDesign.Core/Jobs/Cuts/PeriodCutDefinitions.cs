using MessagePack;

namespace NetDesign.Jobs;

/// <summary>One of the rules that tie the purchases of several periods together, by its place in <see cref="Couplings.All"/>.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record CouplingDefinition([property: Key(0)] int Index) : CutDefinition
{
    public override bool IsStated() => true;
}

/// <summary>A cutset, a metric inequality or a shortfall of one period, on the purchases that serve it.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record PeriodCutDefinition([property: Key(0)] int Period, [property: Key(1)] CutDefinition Cut) : CutDefinition;

/// <summary>A bound on the discounted cost of all periods' flow, from lengths for each period.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record PeriodFlowDefinition([property: Key(0)] MetricDefinition[] Periods) : CutDefinition;

/// <summary>A covering cut in which the setups of some links stand for all that is bought on them.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SetupCutDefinition([property: Key(0)] CutDefinition Cut, [property: Key(1)] int[] Links) : CutDefinition;
