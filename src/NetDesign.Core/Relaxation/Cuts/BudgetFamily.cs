using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// The budget as a cut: minus the sum of the levels' costs is at least minus the budget. Its price scales the costs of
/// all levels. The problem states it, so there is nothing to search for.
/// </summary>
internal sealed class BudgetFamily(FlowModel model) : ICutFamily
{
    public CutKinds Kinds => CutKinds.None;

    public IEnumerable<Cut> Stated => model.Problem.Budget is null ? [] : [Make()];

    public Cut? Build(CutDefinition definition) =>
        definition is BudgetDefinition ? Stated.FirstOrDefault(Cut.Trivial(definition)) : null;

    public IEnumerable<Cut> Find(CutRequest request) => [];

    /// <summary>The money that counts as 1 in the cut: about one module's.</summary>
    private double Unit()
    {
        var limit = model.Problem.SpendingLimit;
        var costs = model.Stairs.Where(stairs => stairs.Top > 0).Select(stairs => stairs.Cost(1)).Where(cost => cost > 0)
            .Order().ToList();
        var typical = costs.Count == 0 ? 1 : costs[costs.Count / 2];
        return limit > 0 ? Math.Clamp(typical, limit / 1e3, limit) : costs.FirstOrDefault(1);
    }

    private Cut Make()
    {
        var (limit, unit) = (model.Problem.RelaxedSpendingLimit, Unit());

        // A level that alone costs far more than the budget is barred just as well by a smaller coefficient.
        var most = 1e3 * Math.Max(limit, unit);
        var terms = model.Stairs.Select((stairs, link) =>
        {
            var barred = Staircase.FirstWhere(0, stairs.Top - 1, level => stairs.Cost(level) >= most);
            return barred <= CutTerm.ShortStaircase
                ? new CutTerm(link, level => -Math.Min(stairs.Cost(level), most) / unit, barred)
                : new CutTerm(link, Uncapped, stairs.Top) { Ceiling = Uncapped };

            double Uncapped(int level) => -stairs.Cost(level) / unit;
        });
        return new Cut(new BudgetDefinition(), -limit / unit, [.. terms.Where(term => term.SteadyFrom > 0)], [])
        {
            PriceStep = unit / Math.Max(1, limit / unit),
        };
    }
}
