using NetDesign.Tests.General;

namespace NetDesign.Tests.Routes;

/// <summary>
/// The rules on routes as the manual defines them, written from the public types alone: an integer for each module type, and a
/// variable for each scenario, commodity and path. It lists every path without cycles, and so suits only tiny networks.
/// </summary>
internal sealed class PathMip
{
    private const double Infinity = double.PositiveInfinity;

    private readonly Network network;
    private readonly DefinitionMip mip;

    private PathMip(Network network) => (this.network, mip) = (network, new DefinitionMip(network));

    /// <summary>The optimum by HiGHS, or infinity.</summary>
    public static double Solve(Network network) => new PathMip(network).Solve();

    /// <summary>Every path without cycles between two nodes that avoids the failed links, whatever the rules.</summary>
    public static IEnumerable<PathOfArcs> AllPaths(Network network, int origin, int destination, int[] failed)
    {
        return Extend(new([origin], []));

        IEnumerable<PathOfArcs> Extend(PathOfArcs path) => path.Nodes[^1] == destination ? [path] :
            from link in network.Links.Index()
            from back in link.Item.Direction == LinkDirection.Directed ? [0] : new[] { 0, 1 }
            let ends = back == 0 ? (Tail: link.Item.From, Head: link.Item.To) : (Tail: link.Item.To, Head: link.Item.From)
            where ends.Tail == path.Nodes[^1] && !path.Nodes.Contains(ends.Head) && !failed.Contains(link.Index)
            from whole in Extend(new([.. path.Nodes, ends.Head], [.. path.Arcs, (link.Index, back)]))
            select whole;
    }

    private double Solve() => mip.Solve(Route);

    /// <summary>Adds one commodity in one scenario, and puts its load on the links.</summary>
    private void Route(DefinitionMip.Shipment shipment)
    {
        var (commodity, ends) = (shipment.Commodity, shipment.Supplies.Index().ToList());
        if (shipment.HasFailure && commodity.Protection != Protection.Reroute)
            return;
        var paths = (from origin in ends
                     from destination in ends
                     where origin.Item > 0 && destination.Item < 0
                     from path in AllPaths(network, origin.Index, destination.Index, shipment.Failed)
                     where IsAllowed(commodity, path)
                     select path).ToList();

        // Each path has a column that holds its amount.
        var flows = paths.ConvertAll(path => (Path: path, Column: mip.Column(shipment.PaysForFlow ? UnitCost(shipment.Index, path) : 0, Infinity)));
        var isDedicated = commodity.Protection == Protection.Dedicated;
        var unit = isDedicated || commodity.Routing == RoutingMode.SinglePath ? commodity.Amount : commodity.RoutingUnit;
        flows.ForEach(flow => InUnits(flow.Column, unit));
        if (isDedicated)
            KeepApart(flows, commodity.Amount);
        foreach (var (node, supply) in ends.Where(end => end.Item != 0))
        {
            var served = flows.Where(flow => flow.Path.Nodes[0] == node || flow.Path.Nodes[^1] == node)
                .Select(flow => (flow.Column, isDedicated ? 0.5 : 1)).ToList();
            if (commodity.UnmetCost is { } cost)
                served.Add((InUnits(mip.Column(supply > 0 ? cost : 0, Infinity), unit), 1));
            mip.Row(Math.Abs(supply), Math.Abs(supply), served);
        }

        foreach (var arc in flows.SelectMany(flow => flow.Path.Arcs, (flow, arc) => (Arc: arc, flow.Column)).GroupBy(use => use.Arc))
        {
            var link = network.Links[arc.Key.Link];
            if (link.CommodityLimits is { } limits)
                mip.Row(-Infinity, limits[shipment.Index], arc.Select(use => (use.Column, 1.0)));
            foreach (var use in arc)
                shipment.Load(arc.Key.Link, arc.Key.Back, use.Column, link.CommodityWeights?[shipment.Index] ?? commodity.Weight);
        }
    }

    /// <summary>Makes a column a whole multiple of a unit, if there is one.</summary>
    private int InUnits(int column, double? unit)
    {
        if (unit is { } size)
            mip.Row(0, 0, [(column, 1), (mip.Column(0, 1000, isInteger: true), -size)]);
        return column;
    }

    /// <summary>No link carries more than one of the two paths, nor does a site between their ends if sites can fail.</summary>
    private void KeepApart(List<(PathOfArcs Path, int Column)> flows, double amount)
    {
        var sitesFail = network.Requirements.Survive.HasFlag(Survivability.Sites);
        var places = flows.SelectMany(
            flow => flow.Path.Links.Concat(sitesFail ? flow.Path.Nodes[1..^1].Select(node => ~node) : []), (flow, place) => (place, flow.Column));
        foreach (var place in places.GroupBy(use => use.place))
            mip.Row(-Infinity, amount, place.Select(use => (use.Column, 1.0)));
    }

    private bool IsAllowed(Commodity commodity, PathOfArcs path)
    {
        var links = Array.ConvertAll(path.Arcs, arc => network.Links[arc.Link]);
        return !(links.Length > commodity.MaxHops)
            && !(links.Sum(link => link.Length) > commodity.MaxLength + 1e-9)
            && !(links.Sum(link => link.Latency) > commodity.MaxLatency + 1e-9)
            && path.Nodes[1..^1].All(node => network.Nodes[node].Transit)
            && commodity.Paths?.Any(listed => listed.SequenceEqual(path.Links)) != false;
    }

    private double UnitCost(int commodity, PathOfArcs path) =>
        path.Links.Sum(link => network.Links[link].CommodityCosts?[commodity] ?? network.Links[link].UnitCost)
            + path.Nodes[1..^1].Sum(node => network.Nodes[node].TransitCost);
}

/// <summary>The nodes of a path, and its links with 1 for each that is taken backwards.</summary>
internal sealed record PathOfArcs(int[] Nodes, (int Link, int Back)[] Arcs)
{
    public int[] Links => Array.ConvertAll(Arcs, arc => arc.Link);
}
