using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// The <see cref="Cutsets"/> of each period, where the purchases that serve it count as parallel links. A set that is tight in one
/// period is tried in all.
/// </summary>
internal sealed class PeriodCutsetFamily(CutSeparator separator) : ICutFamily
{
    private readonly PeriodProblems periods = separator.Model.Problem.Periods!;
    private (CutSeparator Separator, CutsetSearch Search)[]? searches;

    public CutKinds Kinds => CutKinds.Cutsets;

    public Cut? Build(CutDefinition definition)
    {
        if (definition is not PeriodCutDefinition { Cut: CutsetDefinition cutset } own)
            return null;
        var cut = Cutsets.Build(periods.Bought[own.Period], cutset);
        return new Cut(definition, cut.RightSide, cut.Terms, []) { IsCovering = cut.IsCovering, Rank = cut.Rank };
    }

    public IEnumerable<Cut> Find(CutRequest request)
    {
        searches ??= [.. periods.Bought.Select(problem => new CutSeparator(FlowModel.WithoutFlows(problem), separator.Meter))
            .Select(own => (own, new CutsetSearch(own)))];
        bool[][] tight = [.. separator.Pool.Measure(separator.Point).Tight(mostSlack: 0.5).Select(each => SetOf(each.Cut.Definition)).OfType<bool[]>()];
        var found = new List<(double Promise, CutDefinition Cut)>();
        foreach (var (period, (own, search)) in searches.Index())
        {
            own.Pool.Tolerance = separator.Pool.Tolerance;
            own.Point.Clear();
            for (var purchase = 0; purchase < own.Point.Levels.Length; purchase++)
            {
                foreach (var (level, _, share) in separator.Point.Levels[purchase])
                    own.Point.AddLevel(purchase, level, share);
            }

            var cuts = search.Find(request with { Work = request.Work / periods.Count, Most = 1 + request.Most / periods.Count }, tight);
            found.AddRange(cuts.Select(each => (each.Promise, (CutDefinition)new PeriodCutDefinition(period, each.Cut))));
        }

        return found.OrderByDescending(each => each.Promise).Select(each => separator.Build(each.Cut));
    }

    private static bool[]? SetOf(CutDefinition definition) => definition switch
    {
        PeriodCutDefinition { Cut: CutsetDefinition cutset } => cutset.Inside,
        SetupCutDefinition setup => SetOf(setup.Cut),
        _ => null,
    };
}
