using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// The budget as a cut: minus the sum of the levels' costs is at least minus the budget. Its price scales the costs of
/// all levels. It is part of the model, so every bounder holds it from the start, and there is nothing to search for.
/// </summary>
internal sealed class BudgetFamily : ICutFamily
{
    /// <summary>Null for a network without a budget.</summary>
    public static Cut? CutOf(FlowModel model) => model.Problem.Budget is null ? null : Make(model);

    public bool Makes(CutDefinition definition) => definition is BudgetDefinition;

    public Cut Build(FlowModel model, CutDefinition definition) => CutOf(model) ?? new Cut(definition, 0, [], []);

    public ICutSearch? SearchFor(CutContext context) => null;

    /// <summary>The money that counts as 1 in the cut: about one module's.</summary>
    private static double UnitOf(FlowModel model)
    {
        var limit = model.Problem.SpendingLimit;
        var costs = model.Stairs.Where(stairs => stairs.Top > 0).Select(stairs => stairs.Cost(1)).Where(cost => cost > 0)
            .Order().ToList();
        var typical = costs.Count == 0 ? 1 : costs[costs.Count / 2];
        return limit > 0 ? Math.Clamp(typical, limit / 1e3, limit) : costs.FirstOrDefault(1);
    }

    private static Cut Make(FlowModel model)
    {
        var limit = model.Problem.RelaxedSpendingLimit;
        var unit = UnitOf(model);

        // A level that alone costs far more than the budget is barred just as well by a smaller coefficient.
        var most = 1e3 * Math.Max(limit, unit);
        var terms = model.Stairs.Select(
            (stairs, link) => new CutTerm(link, stairs, level => -Math.Min(stairs.Cost(level), most) / unit));
        return new Cut(new BudgetDefinition(), -limit / unit, [.. terms.Where(term => model.Stairs[term.Link].Top > 0)], [])
        {
            PriceStep = unit / Math.Max(1, limit / unit),
        };
    }
}
