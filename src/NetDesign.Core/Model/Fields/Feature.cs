namespace NetDesign;

/// <summary>The parts of the general model, by the names that users know them by. Each is one field of the model.</summary>
internal static class Feature
{
    public const string Survive = "--survive", Failures = "--failures", Tables = "several --demands", Budget = "--budget";
    public const string MaxUtilisation = "--max-utilisation", MinCapacity = "min_capacity", MaxCount = "max_count";
    public const string Weight = "weight", Supplies = "several origins or destinations", UnmetCost = "unmet_cost";
    public const string Routing = "routing", RoutingUnit = "routing_unit", Protection = "protection", Paths = "listed paths";
    public const string MaxHops = "max_hops", MaxLength = "max_length", MaxLatency = "max_latency";
    public const string Transit = "transit", TransitCost = "transit_cost", LinkWeights = "weights by link";
    public const string Periods = "--periods", DiscountRate = "--discount-rate";

    /// <summary>The fields of a plain network, which all of the solver knows. The list is closed: a new field is a feature.</summary>
    private static readonly string[] PlainFields =
    [
        "Link.From", "Link.To", "Link.Modules", "Link.Direction", "Link.UnitCost", "Link.ExistingCapacity", "Link.SetupCost",
        "Link.MaxModules", "Link.CommodityCosts", "Link.CommodityLimits", "ModuleType.Capacity", "ModuleType.Cost",
        "Commodity.Origin", "Commodity.Destination", "Commodity.Amount", "Failure.Links", "DemandTable.Commodities",
    ];

    /// <summary>In the order in which fingerprints take them. Any other field follows, under its own name.</summary>
    private static readonly (string Field, string Name)[] Named =
    [
        ("Requirements.Survive", Survive), ("Requirements.Failures", Failures), ("Requirements.MoreDemands", Tables),
        ("Requirements.Budget", Budget), ("Requirements.MaxUtilisation", MaxUtilisation), ("Link.MinCapacity", MinCapacity),
        ("ModuleType.MaxCount", MaxCount), ("Commodity.Weight", Weight), ("Commodity.Supplies", Supplies),
        ("Commodity.UnmetCost", UnmetCost), ("Commodity.Routing", Routing), ("Commodity.RoutingUnit", RoutingUnit),
        ("Commodity.Protection", Protection), ("Commodity.Paths", Paths), ("Commodity.MaxHops", MaxHops),
        ("Commodity.MaxLength", MaxLength), ("Commodity.MaxLatency", MaxLatency), ("Link.Length", "length"),
        ("Link.Latency", "latency"), ("Site.Transit", Transit), ("Site.TransitCost", TransitCost),
        ("Link.CommodityWeights", LinkWeights), ("Requirements.Periods", Periods), ("Commodity.Period", "the demands' periods"),
        ("Requirements.DiscountRate", DiscountRate),
    ];

    /// <summary>
    /// Fields that change the problem only where a limit counts them. A table with lengths and no limit is a plain network, and
    /// its checkpoints do not depend on them.
    /// </summary>
    private static readonly (string Field, string Limit)[] Measures =
        [("Link.Length", "Commodity.MaxLength"), ("Link.Latency", "Commodity.MaxLatency")];

    /// <summary>The field that holds a feature.</summary>
    public static ModelField FieldOf(string feature)
    {
        var name = Array.Find(Named, each => each.Name == feature).Field ?? feature;
        return ModelField.All.Single(each => each.FullName == name);
    }

    /// <summary>The features whose field is not at its default somewhere in the network.</summary>
    public static string[] Of(Network network)
    {
        var used = ModelField.All
            .Where(each => !PlainFields.Contains(each.FullName) && !each.ValuesIn(network).All(each.IsDefault))
            .Select(each => each.FullName).ToList();
        foreach (var (measure, _) in Measures.Where(each => !used.Contains(each.Limit)))
            used.Remove(measure);
        var named = Array.FindAll(Named, feature => used.Contains(feature.Field));
        return [.. named.Select(feature => feature.Name), .. used.Except(named.Select(feature => feature.Field))];
    }
}
