namespace NetDesign.Tests.Routes;

/// <summary>Tiny seeded networks that add rules on routes at random to <see cref="GeneralNetworks"/>.</summary>
internal sealed class RuledNetworks(int seed)
{
    private readonly Random random = new(~seed);

    /// <summary>It may have a combination that is refused.</summary>
    public Network Create()
    {
        var general = new GeneralNetworks(seed).Create();
        var (barsTransit, chargesTransit, weighs) = (OneIn(5), OneIn(4), OneIn(5) && general.Requirements.MoreDemands.Count == 0);
        Site[] sites = [.. general.Nodes.Select(site => site with
        {
            Transit = !(barsTransit && OneIn(3)),
            TransitCost = chargesTransit && OneIn(2) ? random.Next(1, 60) / 10.0 : 0,
        })];
        Link[] links = [.. general.Links.Select(link => link with
        {
            Length = random.Next(30) / 10.0,
            Latency = random.Next(1, 9),
            Modules = [.. link.Modules.Select(module => module with { MaxLength = OneIn(12) ? 2 : null })],
            CommodityWeights = weighs && OneIn(2) ? [.. general.Commodities.Select(each => OneIn(2) ? each.Weight : random.Next(3, 25) / 10.0)] : null,
        })];
        var bare = new Network(sites, links, general.Commodities, general.ConstantCost);
        Func<Commodity, Commodity>[] rules = [.. Rules(bare).Where(_ => OneIn(3))];
        return new Network(sites, links, Ruled(general.Commodities), general.ConstantCost).WithRequirements(general.Requirements with
        {
            MoreDemands = [.. general.Requirements.MoreDemands.Select(table => table with { Commodities = Ruled(table.Commodities) })],
        });

        Commodity[] Ruled(IEnumerable<Commodity> table) =>
            [.. table.Select(commodity => rules.Aggregate(commodity, (ruled, rule) => OneIn(3) ? ruled : rule(ruled)))];
    }

    /// <summary>A network takes some of these, and gives each to some of its commodities.</summary>
    private IEnumerable<Func<Commodity, Commodity>> Rules(Network network)
    {
        yield return each => each with { MaxHops = (int)Limit(each, _ => 1) };
        yield return each => each with { MaxLength = Math.Round(Limit(each, link => link.Length.Value), 1) };
        yield return each => each with { MaxLatency = Limit(each, link => link.Latency.Value) };
        yield return each => each.Supplies is not null ? each : each with { Paths = [.. PathsOf(each).Where(_ => !OneIn(3))] };
        yield return each => each with { Protection = Protection.None };
        yield return each => each.Supplies is null ? each with { Routing = RoutingMode.SinglePath } : each;
        yield return each => each.Supplies is null && each.Amount > 0 ? each with { RoutingUnit = each.Amount / random.Next(1, 6) } : each;
        yield return each => each.Supplies is null && !OneIn(3) ? each with { Protection = Protection.Dedicated } : each;

        int[][] PathsOf(Commodity commodity) => commodity.Origin == commodity.Destination
            ? []
            : [.. PathMip.AllPaths(network, commodity.Origin, commodity.Destination, []).Select(path => path.Links)];

        // A limit is what some path needs, so that it often binds and is often met exactly.
        double Limit(Commodity commodity, Func<Link, double> measure) => PathsOf(commodity) is { Length: > 0 } paths
            ? paths[random.Next(paths.Length)].Sum(link => measure(network.Links[link]))
            : 2;
    }

    private bool OneIn(int count) => random.Next(count) == 0;
}
