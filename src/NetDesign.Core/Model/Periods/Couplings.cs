using static System.FormattableString;

namespace NetDesign;

/// <summary>A rule that ties purchases together: the sum of its terms is at least its right side.</summary>
/// <param name="Terms">For some purchases, a value of each level, which only rises or only falls up to the last that counts.</param>
/// <param name="RightSide">What the terms must reach.</param>
/// <param name="Unit">About what one module counts for.</param>
/// <param name="Breach">What is wrong with levels that break it.</param>
internal sealed record Coupling((int Purchase, Func<int, double> Of, int Last)[] Terms, double RightSide, double Unit, string Breach)
{
    public bool Holds(int[] levels) => MayHold(levels, levels);

    /// <summary>False if no levels between these keep it.</summary>
    public bool MayHold(int[] lowest, int[] highest)
    {
        var most = 0.0;
        foreach (var (purchase, of, _) in Terms)
            most += Math.Max(of(lowest[purchase]), of(highest[purchase]));
        return most >= RightSide;
    }
}

/// <summary>All that ties the purchases of a network with periods together. The checker and the solver read the same list.</summary>
internal sealed class Couplings
{
    private readonly Purchases purchases;
    private readonly bool periodsHaveBudgets;

    public Couplings(Network whole, Timeline timeline)
    {
        (purchases, periodsHaveBudgets) = (timeline.Purchases, timeline.Periods.Any(period => period.Budget is not null));
        OfLink = [.. whole.Links.Select((link, index) => Totals(link, index).Concat(Setups(link, index)).ToArray())];
        var ofPeriods = timeline.Periods.Select(
            (period, index) => Budget(period.Budget, slot => slot.Period == index, $" in period '{period.Name}'"));
        Budgets = [.. ofPeriods.Append(Budget(whole.Requirements.Budget, _ => true, "")).OfType<Coupling>()];
        All = [.. Budgets, .. OfLink.SelectMany(own => own)];
    }

    /// <summary>Checkpoints name them by their place in this list.</summary>
    public Coupling[] All { get; }

    public Coupling[] Budgets { get; }

    /// <summary>Those that concern one link alone.</summary>
    public Coupling[][] OfLink { get; }

    private static (int, Func<int, double>, int) IfAny(int purchase, double value) => (purchase, level => level > 0 ? value : 0, 1);

    private Coupling? Budget(double? budget, Func<Purchases.Slot, bool> counts, string when)
    {
        if (budget is not { } most)
            return null;
        int[] counted = [.. Enumerable.Range(0, purchases.All.Length).Where(each => counts(purchases.All[each]) && purchases.Staircases[each].Top > 0)];
        var prices = counted.Select(each => purchases.Spending(each, 1)).Where(price => price > 0).Order().DefaultIfEmpty(1).ToList();
        var unit = most > 0 ? Math.Clamp(prices[prices.Count / 2], most / 1e3, most) : prices[0];

        // A level that alone costs more than the budget is barred just as well by a smaller coefficient.
        var barred = 2 * Math.Max(most, unit);
        var terms = Array.ConvertAll<int, (int, Func<int, double>, int)>(
            counted, each => (each, level => -Math.Min(purchases.Spending(each, level), barred), purchases.Staircases[each].Top));
        return new(terms, -DesignChecker.SpendingLimit(most), unit, Invariant($"modules and setup{when} cost more than the budget of {most}"));
    }

    /// <summary>A link with a limit has one module type in each purchase, so a level is a count.</summary>
    private IEnumerable<Coupling> Totals(Link link, int index)
    {
        var (own, stairs) = (purchases.ModulesOn[index], purchases.Staircases);
        if (link.MaxModules is { } most)
            yield return AtMost(most, own);
        foreach (var (type, module) in link.Modules.Index().Where(each => each.Item.MaxCount is not null))
            yield return AtMost(module.MaxCount!.Value, Array.FindAll(own, each => purchases.All[each].Types!.Contains(type)));
        if (link.IsSatisfiedBy(link.ExistingCapacity))
            yield break;
        var least = link.MinCapacity / (1 + Tolerances.Rounding);
        yield return new(
            Array.ConvertAll<int, (int, Func<int, double>, int)>(own, each => (each, level => Math.Min(least, stairs[each].Installed(level)), stairs[each].Top)),
            least, least, $"link '{link.Id}' ends with less than its minimum capacity");

        Coupling AtMost(int limit, int[] counted) => new(
            Array.ConvertAll<int, (int, Func<int, double>, int)>(counted, each => (each, level => -level, stairs[each].Top)),
            -limit, 1, Invariant($"link '{link.Id}' has more modules than its limit of {limit}"));
    }

    private IEnumerable<Coupling> Setups(Link link, int index)
    {
        var (own, setups) = (purchases.ModulesOn[index], purchases.SetupsOn[index]);
        foreach (var purchase in setups.Length > 0 ? own : [])
        {
            var paid = setups.Take(purchases.All[purchase].Period + 1).Select(setup => IfAny(setup, 1));
            yield return new([.. paid, IfAny(purchase, -1)], 0, 1, $"link '{link.Id}' has modules before its setup");
        }

        // Paying early never saves money, but it could use up a budget that has some to spare.
        foreach (var (period, setup) in periodsHaveBudgets ? setups.Index() : [])
        {
            var bought = own.Where(purchase => purchases.All[purchase].Period == period).Select(purchase => IfAny(purchase, 1));
            yield return new([.. bought, IfAny(setup, -1)], 0, 1, $"link '{link.Id}' is set up in a period that buys nothing on it");
        }
    }
}
