using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>All families of cuts. Nothing else names one.</summary>
internal static class CutFamilies
{
    public static ICutFamily[] For(CutSeparator separator) => separator.Model.Problem.Periods is not null ?
    [
        new PeriodCutsetFamily(separator),
        new SetupFamily(separator),
        new PeriodMetricFamily(separator),
        new SumFamily(separator),
        new CouplingFamily(separator.Model.Problem),
    ] :
    [
        new CutsetFamily(separator),
        new CoverFamily(separator),
        new MetricFamily(separator),
        new PotentialsFamily(separator),
        new SumFamily(separator),
        new BudgetFamily(separator.Model),
    ];

    /// <summary>The cuts of stored definitions, for a bounder that does not search for more.</summary>
    public static Cut[] Build(FlowModel model, params CutDefinition[] definitions) =>
        Array.ConvertAll(definitions, new CutSeparator(model, new WorkMeter()).Build);

    /// <inheritdoc cref="ICutFamily.Stated"/>
    public static Cut[] Stated(FlowModel model) =>
        [.. For(new CutSeparator(model, new WorkMeter())).SelectMany(family => family.Stated)];
}
