namespace NetDesign;

/// <summary>A link as a later period finds it.</summary>
internal static class Installation
{
    /// <summary>What these counts of its module types cost, with its setup.</summary>
    public static double PriceOf(this Link link, int[] counts) =>
        counts.Sum() == 0 ? 0 : link.SetupCost + link.Modules.Zip(counts, (module, count) => count * module.Cost).Sum();

    /// <summary>The link with these counts of its module types in place: they are free, count against its limits, and have paid its setup.</summary>
    public static Link After(this Link link, int[] counts) => counts.Sum() is var total && total == 0 ? link : link with
    {
        ExistingCapacity = link.ExistingCapacity + link.Modules.Zip(counts, (module, count) => count * module.Capacity).Sum(),
        SetupCost = 0,
        MaxModules = link.MaxModules - total is < 0 ? 0 : link.MaxModules - total,
        Modules = [.. link.Modules.Zip(counts, (module, count) => module with { MaxCount = module.MaxCount - count is < 0 ? 0 : module.MaxCount - count })],
    };
}
