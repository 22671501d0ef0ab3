namespace NetDesign.Routing;

/// <summary>
/// The duals of a routing LP, in the problem's costs: a price for each arc of a <see cref="FlowSet"/>, and for each limit that
/// binds a commodity on one. A closed link has the penalty that a path pays on it.
/// </summary>
internal sealed record RoutingPrices(double[] Arcs, (int Commodity, int Arc, double Price)[] Limits);

/// <summary>Why the router found no routes. It comes from floating point, so it guides a cut or a repair and proves nothing.</summary>
/// <param name="Scenario">The scenario that does not fit.</param>
/// <param name="Prices">Lengths under which its flows need more than the capacities offer.</param>
/// <param name="Overflow">More capacity for each link with which it would have fitted, if any amount does that.</param>
internal sealed record Refutation(int Scenario, RoutingPrices Prices, double[] Overflow);
