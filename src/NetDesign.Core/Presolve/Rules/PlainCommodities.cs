namespace NetDesign.Presolve;

/// <summary>
/// Turns weights, supplies and unmet costs into plain commodities. The search needs this step, so it is taken even where no
/// other is. A network with several scenarios stays as it is, and <see cref="Problem"/> takes the same step for each scenario.
/// </summary>
internal sealed class PlainCommodities : IPresolveRule
{
    public string Name => "plain commodities";

    public IReduction? Apply(Network network) =>
        network is { Scenarios.Length: 1, Timeline: null } && (network.HasLinkWeights || !network.Commodities.All(commodity => commodity.IsPlain))

            // A link cannot say that a dedicated commodity takes it with both paths or with neither.
            && !network.Commodities.Any(commodity => commodity is { NeedsRouting: true, Protection: Protection.Dedicated, UnmetCost: not null })
            ? new Reduction(network, Problem.Of(network).PaidFlows)
            : null;

    private sealed class Reduction(Network earlier, FlowSet flows) : IReduction
    {
        private readonly int links = earlier.Links.Count;

        /// <summary>
        /// Nodes and links are named by number, since users' names could clash with those of what is added. The sites' rules on
        /// transit have become terms of the links.
        /// </summary>
        public Network Reduced { get; } = new(
            Enumerable.Range(1, flows.Nodes).Select(number => number <= earlier.Nodes.Count
                ? earlier.Nodes[number - 1] with { Name = $"{number}", Transit = true, TransitCost = 0 }
                : new Site($"{number}")),
            flows.Links.Select((link, index) => link with
            {
                Id = $"{index + 1}",

                // An added arc must carry its whole width, whatever share of a capacity may be used.
                ExistingCapacity = link.ExistingCapacity / (index < earlier.Links.Count ? 1 : earlier.Requirements.MaxUtilisation),
            }),
            flows.Commodities,
            earlier.ConstantCost,
            earlier.Requirements);

        public string Summary => "";

        public Design Restore(Design reduced) => new(reduced.Levels[..links], flows.Restore(reduced.Routes));

        public Design Reduce(Design earlier) =>
            new([.. earlier.Levels, .. new int[Reduced.Links.Count - links]], flows.Lower(earlier.Routes));
    }
}
