namespace NetDesign;

/// <summary>What can be done with a network.</summary>
[Flags]
internal enum Uses
{
    Solve = 1,
    Verify = 2,
    Assess = 4,
    Export = 8,
    All = Solve | Verify | Assess | Export,
}

/// <summary>
/// The rules, and the combinations of rules, that a network can state and that some use of it does not obey. They are refused
/// by name, because an answer that ignored them would be one to another problem than the user's.
/// </summary>
internal static class UnsolvedRules
{
    private static readonly Rule[] All =
    [
        new("a single or dedicated path between several origins or destinations", Uses.All,
            Demand(each => each is { TakesOnePath: true, Supplies: not null })),
        new("more than a billion routing units in one demand", Uses.All, Demand(each => each.Pieces > 1e9)),
        new("dedicated protection beside --failures", Uses.All,
            Demand((network, each) => each.Protection == Protection.Dedicated && network.Requirements.Failures.Count > 0)),
        new("dedicated protection beside demands that are rerouted after a failure", Uses.All, DedicatedBesideRerouted),

        // The rules on paths and sites.
        new("a rule on transit at an end of a demand with several origins or destinations", Uses.Solve | Uses.Assess | Uses.Export,
            Demand((network, each) => each.Supplies?.Any(end => network.Nodes[end.Node].HasTransitRule) == true)),

        // With periods. Results name a module type by its capacity, and a level never buys a module that has none.
        new("periods together with single paths, a routing_unit or dedicated protection", Uses.All, Demand((network, each) =>
            network.Timeline is not null
            && (each.Routing == RoutingMode.SinglePath || each.RoutingUnit is not null || each.Protection == Protection.Dedicated))),
        new("periods together with weights by link", Uses.All, InPeriods(link => link.CommodityWeights is not null)),
        new("periods together with a max_count on one of two module types of the same capacity", Uses.All, InPeriods(link =>
            link.Modules.GroupBy(module => module.Capacity).Any(size => size.Count() > 1 && size.Any(module => module.MaxCount is not null)))),
        new("periods together with a setup cost and a module of no capacity", Uses.All, InPeriods(link =>
            link.SetupCost > 0 && link.Modules.Any(module => module.Capacity == 0) && link.Modules.Any(module => module.Capacity > 0))),
    ];

    /// <exception cref="InputException">The network has a rule that this use does not obey.</exception>
    public static void Refuse(Network network, Uses use)
    {
        foreach (var rule in All.Where(rule => rule.RefusedBy.HasFlag(use) && !network.IsPlain))
        {
            if (rule.Askers(network).FirstOrDefault() is { } asker)
                throw new InputException($"netdesign does not {use.ToString().ToLowerInvariant()} {rule.Name}, which {asker} asks for");
        }
    }

    private static IEnumerable<string> DedicatedBesideRerouted(Network network) =>
        network.Requirements.Survive != Survivability.None && Demand(each => each.Protection == Protection.Reroute)(network).Any()
            ? Demand(each => each.Protection == Protection.Dedicated)(network)
            : [];

    private static Func<Network, IEnumerable<string>> InPeriods(Func<Link, bool> asks) => network =>
        network.Links.Where(link => network.Timeline is not null && asks(link)).Select(link => $"link '{link.Id}'");

    private static Func<Network, IEnumerable<string>> Demand(Func<Commodity, bool> asks) => Demand((_, each) => asks(each));

    private static Func<Network, IEnumerable<string>> Demand(Func<Network, Commodity, bool> asks) => network =>
        network.Tables.SelectMany(table => table).Where(each => each.NeedsRouting && asks(network, each)).Select(each => $"demand '{each.Id}'");

    /// <param name="Name">Completes "netdesign does not solve".</param>
    /// <param name="RefusedBy">The uses that do not obey it.</param>
    /// <param name="Askers">Names the parts of a network that ask for it.</param>
    private sealed record Rule(string Name, Uses RefusedBy, Func<Network, IEnumerable<string>> Askers);
}
