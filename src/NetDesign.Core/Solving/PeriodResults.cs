namespace NetDesign;

/// <summary>Puts a design with periods into the names of its network.</summary>
internal static class PeriodResults
{
    /// <summary>The result's own links are the total purchases, with the last period's loads and routes.</summary>
    public static SolveResult WithPlan(this SolveResult result, Network network, CheckedDesign design)
    {
        var (timeline, levels) = (network.Timeline!, design.Design.Levels);
        PeriodResult[] periods = [.. timeline.Periods.Select((_, period) => Describe(result, timeline, period, design))];
        var indices = network.Links.Index().ToDictionary(each => each.Item.Id, each => each.Index);
        return result with
        {
            Objective = design.Cost,
            CapacityCost = design.CapacityCost,
            FlowCost = design.FlowCost,
            UnmetCost = periods.Any(period => period.UnmetCost is not null)
                ? periods.Zip(timeline.Discounts, (period, discount) => discount * (period.UnmetCost ?? 0)).Sum()
                : null,
            Unserved = periods[^1].Unserved,
            Links = [.. periods[^1].Links.Select(link => Buying(link, network.Links[indices[link.Id]], Counts(indices[link.Id])))],
            IdleLinks = [.. network.Links.Where(link => link.ExistingCapacity > 0).ExceptBy(periods[^1].Links.Select(link => link.Id), link => link.Id)
                .Select(link => Idle(network, link))],
            Kept = KeptLink.AllOf(network),
            Design = design,
            Routes = periods[^1].Routes,
            Scenarios = periods[^1].Scenarios,
            Periods = periods,
        };

        int[] Counts(int link) => timeline.Purchases.Counts(link, levels, 0, periods.Length - 1);
    }

    private static PeriodResult Describe(SolveResult blank, Timeline timeline, int period, CheckedDesign plan)
    {
        var (network, traffic, levels) = (timeline.Networks[period], plan.PeriodTraffic[period], plan.Design.Levels);
        var (routes, reroutes) = timeline.RoutesOf(plan.Design, period);

        // Only the routes are taken from this description, so any levels that carry them will do.
        int[] enough = [.. network.Staircases.Select(stairs => stairs.Top)];
        var own = blank.With(network, new CheckedDesign(new(enough, routes) { Reroutes = reroutes }, 0, traffic.FlowCost, 0, traffic));
        var (described, links, spent) = (own.Links.ToDictionary(link => link.Id), new List<LinkResult>(), 0.0);
        foreach (var (index, link) in network.Links.Index())
        {
            var (before, bought) = (link.After(timeline.Purchases.Counts(index, levels, 0, period - 1)), timeline.Purchases.Counts(index, levels, period, period));
            if (ReferenceEquals(before, link) && bought.Sum() == 0 && traffic.WorstLoads[index] == 0)
                continue;
            links.Add(Buying(described.GetValueOrDefault(link.Id) ?? Idle(network, link), before, bought));
            spent += before.PriceOf(bought);
        }

        return new PeriodResult(timeline.Periods[period].Name, spent, own.FlowCost!.Value, links, own.Routes)
        {
            Scenarios = own.Scenarios,
            UnmetCost = own.UnmetCost,
            Unserved = own.Unserved,
        };
    }

    private static LinkResult Idle(Network network, Link link) =>
        new(link.Id, network.Nodes[link.From].Name, network.Nodes[link.To].Name, [], link.ExistingCapacity, 0) { Length = link.Length, Cost = 0 };

    private static LinkResult Buying(LinkResult stated, Link link, int[] counts) => stated with
    {
        Modules = [.. link.Modules.Zip(counts, (module, count) => new ModuleCount(module.Capacity, count)).Where(module => module.Count > 0)],
        Cost = link.PriceOf(counts),
        Capacity = link.After(counts).ExistingCapacity,
    };
}
