using NetDesign.Formats.Tables;

namespace NetDesign.Formats.Planner;

/// <summary>The vocabulary of a planner's tables: their columns, and the headings that people give them.</summary>
internal static class TableKinds
{
    private static readonly Column From = new(
        "from", Measure.Text,
        "source, origin, src, orig, A end, end A, A site, site A, A node, node A, A side, from site, from node, from city, from town, "
        + "source site, source node, origin site, origin node, site 1, node 1, start node, start site, tail, ingress",
        "start")
    { IsRequired = true };

    private static readonly Column To = new(
        "to", Measure.Text,
        "target, destination, dst, dest, sink, Z end, B end, end Z, end B, Z site, B site, site Z, site B, Z node, B node, node Z, "
        + "node B, Z side, B side, to site, to node, to city, to town, target site, target node, destination site, destination node, "
        + "site 2, node 2, end node, end site, head, egress",
        "end")
    { IsRequired = true };

    private static readonly Column Capacity =
        new("capacity", Measure.Flow, "module capacity, module size, cap", "size, bandwidth, speed, rate") { IsRequired = true };

    private static readonly Column MaxCount = new("max_count", Measure.Number, "maximum count, max quantity, max qty");
    private static readonly Column Weight = new("weight", Measure.Number);
    private static readonly Column Period = Rule("period", Measure.Text, "year, planning period, planning year, forecast year, fiscal year, fy, yr");

    public static TableKind Demands { get; } = new("demands",
    [
        From, To,
        new("amount", Measure.Flow, "demand, volume, traffic, quantity, qty, demand value",
            "bandwidth, flow, load, value, rate, size, Mbps, Gbps, Tbps, Mbit/s, Gbit/s, Tbit/s, Mb/s, Gb/s, Tb/s")
        {
            IsRequired = true,
        },
        new("id", Measure.Text, "demand id, commodity id, demand name", "commodity, name"),
        Weight, Period,
        new("unmet_cost", Measure.Money, "unserved cost, unmet penalty, shortage cost, penalty cost", "penalty"),
        Rule("routing", Measure.Text, "routing mode, routing type"),
        Rule("routing_unit", Measure.Flow),
        Rule("max_hops", Measure.Number, "maximum hops, max hop, hop limit, hops limit, max hop count, max links, max legs"),
        Rule("max_transfers", Measure.Number, "maximum transfers, transfer limit, transfers allowed"),
        Rule("max_length", Measure.Length, "maximum length, max distance, maximum distance, max km, max length km, max distance km, "
            + "max miles, length limit, distance limit"),
        Rule("max_latency", Measure.Delay, "maximum latency, max delay, maximum delay, latency limit, delay limit, max latency ms, "
            + "max delay ms, max latency us"),
        Rule("protection", Measure.Text, "protection class, protection type"),
    ])
    {
        Unsolved = UnsolvedRequirements.In("demands"),
    };

    public static TableKind Supplies { get; } = new("supplies",
    [
        new("commodity", Measure.Text, "commodity id, product", "id, name") { IsRequired = true },
        new("site", Measure.Text, "node, location, town, city") { IsRequired = true },
        new("supply", Measure.Flow, "net supply, balance") { IsRequired = true },
        Weight, Period,
    ])
    {
        Unsolved = UnsolvedRequirements.In("supplies"),
    };

    public static TableKind Modules { get; } = new("modules",
    [
        Capacity,
        new("cost", Measure.Money, "price, module cost, fixed cost, base cost, capex") { IsRequired = true },
        new("cost_per_length", Measure.Money, "cost per km, price per km, per km, cost km, km cost, cost per mile, price per mile, "
            + "per mile, cost per kilometre, cost per kilometer, price per length, length cost"),
        MaxCount,
        Rule("max_length", Measure.Length, "reach, max reach, maximum reach, optical reach, reach km, max reach km, maximum length, "
            + "max distance, max km, max length km"),
        new("name", Measure.Text, "module, type, id") { IsIdle = true },
    ])
    {
        Unsolved = UnsolvedRequirements.In("modules"),
    };

    public static TableKind Sites { get; } = new("sites",
    [
        new("name", Measure.Text, "site, node, site name, node name, town, city, location", "id, site id, node id") { IsRequired = true },
        new("latitude", Measure.Angle, "lat"),
        new("longitude", Measure.Angle, "lon, long, lng"),
        new("x", Measure.Length, "easting"),
        new("y", Measure.Length, "northing"),
        Rule("transit", Measure.Text, "hub, is hub, allows transit, transit allowed"),
        Rule("transit_cost", Measure.Money, "handling cost, transfer cost, transshipment cost, transhipment cost"),
    ])
    {
        Unsolved = UnsolvedRequirements.In("sites"),
    };

    public static TableKind Failures { get; } = new("failures",
    [
        new("failure", Measure.Text, "failure name, failure id, scenario, srlg, srlgs, srlg id, duct, ducts, risk group, risk groups",
            "group, name")
        {
            IsRequired = true,
        },
        new("link", Measure.Text, "links, link id, link ids, link name, route", "id") { IsRequired = true },
    ])
    {
        Unsolved = UnsolvedRequirements.In("failures"),
    };

    public static TableKind Periods { get; } = new("periods",
    [
        new("period", Measure.Text, "year, period name, planning period, planning year, fiscal year, fy", "name, id") { IsRequired = true },
        new("scale", Measure.Number, "demand scale, scale factor, demand factor, multiplier, demand multiplier", "factor"),
        new("budget", Measure.Money, "capex budget, max spend, spending limit, budget limit", "capex"),
    ])
    {
        Unsolved = UnsolvedRequirements.In("periods"),
        FewestColumns = 1,
    };

    public static TableKind LinkDemands { get; } = new("linkdemands",
    [
        new("link", Measure.Text, "link id, link name") { IsRequired = true },
        new("demand", Measure.Text, "demand id, demand name, commodity, commodity id") { IsRequired = true },
        new("unit_cost", Measure.Money, "cost, routing cost, flow cost, cost per unit"),
        Weight,
        new("limit", Measure.Flow, "max flow, flow limit, max amount"),
    ])
    {
        Unsolved = UnsolvedRequirements.In("demands"),
    };

    /// <summary>
    /// The links. With a catalogue of modules they need none of their own, and their length counts. Otherwise length and latency
    /// are left to <see cref="LinkMeasures"/>.
    /// </summary>
    public static TableKind Links(bool withCatalogue) => new("links",
    [
        From, To,
        Capacity with { IsRequired = !withCatalogue },
        new("module_cost", Measure.Money, "cost, price, module price, cost per module, price per module, fixed cost, capex")
        {
            IsRequired = !withCatalogue,
        },
        new("id", Measure.Text, "link id, link name, route id, edge id, arc id, span id, segment id", "link, route, edge, arc, span, segment"),
        new("unit_cost", Measure.Money, "routing cost, flow cost, variable cost, cost per unit, cost per, transport cost"),
        new("direction", Measure.Text, "directionality, bidirectional, bidirected, two way, duplex, one way, directed, undirected"),
        new("existing_capacity", Measure.Flow, "existing, installed, installed capacity, preinstalled, preinstalled capacity, "
            + "current capacity, initial capacity, lit capacity, owned capacity, capacity existing, capacity installed, existing cap, "
            + "installed cap, existing bandwidth, installed bandwidth, capacity in place", "spare capacity, free capacity"),
        new("setup_cost", Measure.Money, "setup, cost setup, fixed cost, fixed charge, installation cost, install cost, build cost, "
            + "construction cost, opening cost, one off cost"),
        new("max_modules", Measure.Number, "maximum modules, module limit, modules max"),
        new("min_capacity", Measure.Flow, "minimum capacity, min cap, required capacity"),
        MaxCount,
        new("risk_groups", Measure.Text, "risk group, srlg, srlgs, srlg id, srlg ids, srlg list, srg, shared risk, shared risk group, "
            + "shared risk groups, shared risk link group, shared risk link groups, failure group, failure groups",
            "duct, ducts, duct id, duct ids, duct name, conduit, conduit id, trench, trench id"),
        new("length", Measure.Length, "length km, length in km, km, distance, distance km, distance in km, route km, length miles, miles, "
            + "distance miles, length m") { IsIdle = !withCatalogue },
        new("latency", Measure.Delay, "delay, latency ms, delay ms, latency us, propagation delay") { IsIdle = true },
    ])
    {
        Unsolved = UnsolvedRequirements.In("links"),
        Foreign = ["costperkm", "priceperkm", "costpermile", "pricepermile"],
        AllowsSizes = true,
    };

    private static Column Rule(string name, Measure measure, string usual = "") => new(name, measure, usual) { HasLookalikes = true };
}
