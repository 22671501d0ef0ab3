using MessagePack;

namespace NetDesign.Jobs;

/// <summary>
/// The choices that make one cut. Its family computes the coefficients from these and the network, and any choices give
/// a valid cut, so definitions can be sent and stored. The numbers below are part of the checkpoint format.
/// </summary>
[Union(0, typeof(FlowCutsetDefinition))]
[Union(1, typeof(CoverDefinition))]
[Union(10, typeof(BudgetDefinition))]
[Union(11, typeof(CutsetDefinition))]
[Union(12, typeof(MetricDefinition))]
[Union(13, typeof(RoundedSumDefinition))]
[Union(14, typeof(ShortfallDefinition))]
[Union(15, typeof(PotentialsDefinition))]
[Union(30, typeof(CouplingDefinition))]
[Union(31, typeof(PeriodCutDefinition))]
[Union(32, typeof(PeriodFlowDefinition))]
[Union(33, typeof(SetupCutDefinition))]
internal abstract record CutDefinition
{
    /// <summary>A text that is the same for two definitions only if they make the same choices.</summary>
    public string Key() => Convert.ToBase64String(MessagePackSerializer.Serialize(this));

    /// <summary>Whether the instance itself states the cut. No separator would bring it back, so it is never dropped.</summary>
    public virtual bool IsStated() => false;
}
