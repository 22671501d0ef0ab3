namespace NetDesign.Assessment;

/// <summary>Puts the purchases of an earlier plan in place, as capacity that exists and costs nothing.</summary>
internal static class KeptPlan
{
    /// <summary>All that stands once a result is built: what it buys, and what it kept from plans before it.</summary>
    /// <exception cref="InputException">The result has no design, or contradicts itself.</exception>
    public static IReadOnlyList<KeptLink> PurchasesOf(SolveResult result)
    {
        var bought = Plan.LinksOf(result).Where(link => link.Modules.Any(module => module.Count > 0));
        return
        [
            .. result.Kept.Concat(bought.Select(link => new KeptLink(link.Id, link.From, link.To, link.Modules)))
                .GroupBy(link => link.Id, (_, same) => same.First() with { Modules = Sum(same.SelectMany(link => link.Modules)) }),
        ];
    }

    /// <summary>The network in which these purchases exist. The <paramref name="notes"/> name those that were not placed as they stood.</summary>
    /// <exception cref="InputException">They are those of another network.</exception>
    public static Network Apply(Network network, IReadOnlyList<KeptLink> purchases, out IReadOnlyList<string> notes)
    {
        var plan = Plan.Of(network, [.. purchases.Select(link => new LinkResult(link.Id, link.From, link.To, link.Modules, 0, 0))]);
        notes = plan.Notes;
        return network.WithLinks(network.Links.Select((link, index) => Keep(link, Sum(plan.Modules[index]))));
    }

    /// <summary>The modules count against the link's limits, so that plans in a row buy no more than one plan could.</summary>
    private static Link Keep(Link link, ModuleCount[] modules)
    {
        if (modules.Length == 0)
            return link;

        // Of two types with the same capacity, the cheaper was bought first.
        var (offers, left) = (link.Modules.ToArray(), modules.ToDictionary(module => module.Capacity, module => module.Count));
        foreach (var (type, offer) in link.Modules.Index().Where(offer => left.ContainsKey(offer.Item.Capacity)).OrderBy(offer => offer.Item.Cost))
        {
            var taken = Math.Min(left[offer.Capacity], offer.MaxCount ?? int.MaxValue);
            (offers[type], left[offer.Capacity]) = (offer with { MaxCount = offer.MaxCount - taken }, left[offer.Capacity] - taken);
        }

        return link with
        {
            Modules = offers,
            ExistingCapacity = link.ExistingCapacity + modules.Sum(module => module.Count * module.Capacity),
            SetupCost = 0,
            MaxModules = link.MaxModules is { } most ? (int)Math.Max(0, most - modules.Sum(module => (long)module.Count)) : null,
            Kept = Sum([.. link.Kept ?? [], .. modules]),
        };
    }

    private static ModuleCount[] Sum(IEnumerable<ModuleCount> modules) =>
    [
        .. modules.Where(module => module.Count != 0).GroupBy(module => module.Capacity, module => (long)module.Count)
            .Select(size => size.Sum() is var count and >= 0 and <= int.MaxValue
                ? new ModuleCount(size.Key, (int)count)
                : throw new InputException("the number of modules of one size on a link is out of range")),
    ];
}
