using NetDesign.Formats.Tables;

namespace NetDesign.Formats.Planner;

/// <summary>
/// The columns and sheets that look like a requirement which is not solved. They are refused by name, because a design
/// that ignored them would be called optimal for another problem than the user's.
/// </summary>
/// <remarks>
/// Only headings that hold no column, and sheets that hold no table, are looked up here. To obey one, give it a column in
/// <see cref="TableKinds"/> or a name in <see cref="InputTables"/>, and move its whole headings there. Its words may stay,
/// so that other spellings are still refused.
/// </remarks>
internal static class UnsolvedRequirements
{
    private const string Traffic = "demands, supplies";
    private const string Offers = "links, modules";
    private const string TrafficAndOffers = $"{Traffic}, {Offers}";
    private const string NoLimit = "unlimited, no limit, none, any, inf";
    private const string Most = "(max|maximum|limit|allowed)";
    private const string Hops = "hop limits in this form (they are the demands' column max_hops)";
    private const string Delay = "limits on delay in this form (they are the demands' column max_latency)";
    private const string Splitting = "limits on how a demand is split in this form (they are the demands' columns routing and routing_unit)";
    private const string Protecting = "protection in this form (it is the demands' column protection)";

    private static readonly UnsolvedRequirement[] All =
    [
        // Routes.
        new(Hops, TrafficAndOffers, "max hops, maximum hops, max hop, hop limit, hops limit, max hop count, max path length")
        {
            Harmless = NoLimit,
            Sheets = "hops?|transfers",
        },
        new(Hops, Traffic, "max transfers",
            $"hops?|transfers|transs?hipments|stops|legs|{Limited("transfer|transs?hipment|changes|links")}")
        {
            Harmless = NoLimit,
        },
        new(Delay, TrafficAndOffers,
            "max latency, maximum latency, max delay, maximum delay, latency limit, delay limit, max rtt", Limited("latency|delay|rtt"))
        {
            Harmless = NoLimit,
            Sheets = "latency|latencies|delays?|slas?",
        },
        new(Delay, Traffic,
            words: $"latency|delay|rtt|jitter|deadline|sla|(transit|lead|delivery|travel) time|{Limited("time|hours|days|ms")}")
        {
            Harmless = NoLimit,
        },
        new("limits on a module's reach in this form (it is the column max_length of --modules)", Offers, "range", $"reach|range km|{Limited("range|span")}")
        {
            Harmless = NoLimit,
            Sheets = "reach",
        },
        new("limits on a path's length in this form (they are the demands' column max_length)", TrafficAndOffers,
            "max length, maximum length, max distance, maximum distance, max km, max length km",
            $"reach|{Limited("length|distance|km|miles|detour")}")
        {
            Harmless = NoLimit,
        },
        new(Splitting, TrafficAndOffers, "single path, unsplittable, splittable, max paths, max splits"),
        new(Splitting, Traffic, "routing") { Harmless = "split", Sheets = "^routing( rules)?$" },
        new(Splitting, Traffic, "routing unit",
            @"(un)?split\w*|single (path|route)|(in)?divisible|routing (mode|type|policy)|granularity"),
        new(Protecting, TrafficAndOffers,
            "protection, protected, diverse, disjoint, disjoint paths, min paths")
        {
            Sheets = "protection|diversity",
        },
        new(Protecting, Traffic,
            words: @"(un)?protect(ed|ion)?|divers(e|ity)|disjoint\w*|redundan(t|cy)|resilien\w+|backup|surviv\w+|restoration|availability"),
        new("prescribed paths (--link-demands bars a demand from a link)", TrafficAndOffers, "via, must pass, avoid, allowed links, forbidden links")
        {
            Sheets = "link ?demands?|(allowed|admissible|forbidden|fixed) (paths|routes|links)",
        },
        new("two-way demands by row (--both-ways makes all so)", "demands", "bidirectional, symmetric, both ways, two way, duplex"),
        new("a unit cost by demand (unit_cost is a column of the links)", "demands", "unit cost"),
        new("an unmet_cost in a table of supplies", "supplies", "unmet cost"),

        // Sites.
        new("costs at sites other than transit_cost", "sites", words: "costs?|prices?|capex|opex|fees?|rent|charges?")
        {
            Harmless = "0",
            Sheets = "(site|node|hub|depot|port|chassis|handling|transit) (costs?|prices?)",
        },
        new("limits at sites", "sites", "ports, slots", $"capacity|throughput|{Most}") { Harmless = NoLimit },
        new("rules on transit in this form (they are the sites' column transit)", "sites", "hub, is hub", "transit|transs?hipment|transfers?|pass through")
        {
            Harmless = "yes, y, true, 1",
            Sheets = "transit",
        },

        // Time.
        new("a growth rate (give each period's demand as a factor, under the heading scale)", "periods", words: "growth|cagr|increase"),
        new("a rate for each period (--discount-rate gives one for all)", "periods", words: "discount|inflation|interest|prices?|wacc"),
        new("periods under this heading (--column period=HEADING reads them)", Traffic,
            words: "(?<!per )(years?|yr|fy|periods?)")
        {
            Asks = Asks.WithSeveralValues,
            Sheets = "^(planning )?(periods?|years?)$",
        },
        new("several times in one table (give each its own --demands, or plan them as periods with --column period=HEADING)", Traffic,
            "quarter, month, week, day, date, hour, time, timestamp, time slot, season, phase, stage")
        {
            Asks = Asks.WithSeveralValuesForOnePair,
        },
        new("an offer, a site or a failure that changes from period to period", $"{Offers}, sites, failures",
            "year, period, available from, available year, year available, from year, start year")
        {
            Asks = Asks.WithSeveralValues,
        },
        new("several scenarios in one table (keep the rows of one, or give each its own --demands)", Traffic,
            "case, variant", "scenarios?")
        {
            Asks = Asks.WithSeveralValues,
            Sheets = "scenarios?",
        },
        new("several scenarios in one table", $"{Offers}, sites", "scenario") { Asks = Asks.WithSeveralValues },
        new("growth or a column for each year (--column amount=HEADING chooses one, and --scale-demand multiplies it)", "demands",
            words: "growth|cagr|^((amount|demand|traffic|volume|forecast|year|fy) ?)?20[2-9][0-9]")
        {
            RivalOf = "amount",
            Harmless = "0",
        },

        // Capacities and purchases.
        new("amounts in two measures (--column amount=HEADING chooses one)", "demands", words: "m ?3|m³|cbm|ldm|pallets|tonnes|kg")
        {
            RivalOf = "amount",
        },
        new("a limit on a link's capacity (max_modules limits its modules)", TrafficAndOffers,
            "max capacity, maximum capacity, capacity limit, max flow"),
        new("a utilisation by row (--max-utilisation sets one for all links)", TrafficAndOffers,
            "max utilisation, max utilization, max load"),
        new("forced purchases (min_capacity makes a link be built)", TrafficAndOffers, "must build, forced, min modules, min count"),
        new("forced purchases (min_capacity makes a link be built)", $"supplies, {Offers}", "mandatory"),
        new("requirements in a sheet of their own (they are columns and options, such as --budget)", "")
        {
            Sheets = "requirements|constraints|^budgets?$",
        },
        new("risk groups in this place (they go in one column 'risk_groups' of the links, or in one table of failures)",
            $"{Offers}, sites, {Traffic}",
            words: "srlgs?[0-9]*|risk groups?|shared risks?|^(duct|conduit|trench)( id| name| [0-9]+)?$")
        {
            Sheets = "srlgs?|risk ?groups?|shared risks?|failures?",
        },
    ];

    public static UnsolvedRequirement[] In(string kind) => Array.FindAll(All, requirement => requirement.AppliesTo(kind));

    public static UnsolvedRequirement? OfSheet(string name) => Array.Find(All, requirement => requirement.NamesSheet(name));

    /// <summary>The pattern for a limit on something, as in "max km" and "km limit".</summary>
    private static string Limited(string things) => $"{Most} (.* )?({things})|({things}) (.* )?{Most}";
}
