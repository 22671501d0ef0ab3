namespace NetDesign.Tests.Periods;

/// <summary>Gives a tiny network two to four periods, with budgets, discounting and setup costs at random.</summary>
internal static class PeriodNetworks
{
    public static Network From(Network general, int seed)
    {
        var random = new Random(seed ^ 0x5EED);
        var (count, hasBudgets, hasOwnRows) = (random.Next(2, 5), random.Next(5) < 2, random.Next(3) == 0);
        var most = general.Scenarios.Length > 1 ? 400 : 200;
        Period[] periods =
        [
            .. Enumerable.Range(0, count).Select(index => new Period($"p{index}")
            {
                Scale = random.Next(6) == 0 ? random.Next(15) / 10.0 : (3 + 3 * index + random.Next(3)) / 10.0,
                Budget = hasBudgets && random.Next(4) > 0 ? random.Next(index == 0 ? most : most / 4) : null,
            }),
        ];
        var links = general.Links.Select(link => link with
        {
            SetupCost = random.Next(3) == 0 ? random.Next(1, 40) : link.SetupCost,
            Modules = [.. link.Modules.Where(module => module.Capacity > 0).DistinctBy(module => module.Capacity)],
        });
        var commodities = general.Commodities.Select(each => hasOwnRows && random.Next(2) == 0 ? each with { Period = $"p{random.Next(count)}" } : each);
        var requirements = general.Requirements with { Periods = periods, DiscountRate = new[] { 0, 0.08, 0.25, 1 }[random.Next(4)] };
        return new Network(general.Nodes, links, commodities, general.ConstantCost, requirements);
    }
}
