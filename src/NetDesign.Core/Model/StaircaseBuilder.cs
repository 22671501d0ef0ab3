namespace NetDesign;

/// <summary>Chooses for each link between listing its levels and a formula for them.</summary>
internal static class StaircaseBuilder
{
    /// <summary>
    /// Checkpoints name levels by their numbers in a listing. So where a formula might number them otherwise, it is used only
    /// in networks that are too large to list, of which no checkpoint has numbers from a listing.
    /// </summary>
    public static Staircase[] Build(IReadOnlyList<Link> links, Func<Link, double> needed)
    {
        var (staircases, mixesLeft) = (new Staircase?[links.Count], Limits.ModuleMixes);
        var (isListable, leastMixes) = (true, 0L);
        foreach (var (index, link) in links.Index())
        {
            var stairs = staircases[index] = link.Modules is [{ Capacity: > 0 }]
                ? new UniformStaircase(link, needed(link))
                : RepeatingStaircase.Find(link, needed(link), ref mixesLeft);

            // A listing's top may lie one level lower than a formula's.
            var leastLevels = stairs is null ? 0 : stairs.Top - 1L;
            isListable &= leastLevels <= Limits.ListedLevels;
            leastMixes += stairs is RepeatingStaircase && !HasCounts(link) ? leastLevels * link.Modules.Count : 0;
        }

        mixesLeft = Limits.ModuleMixes;
        foreach (var (index, link) in links.Index())
            staircases[index] ??= Staircase.List(link, needed(link), ref mixesLeft) ?? throw TooManyToList(link);
        for (var index = 0; index < links.Count && isListable && leastMixes <= Limits.ModuleMixes; index++)
        {
            if (staircases[index] is not RepeatingStaircase formula || formula.MatchesListing())
                continue;
            var listed = Staircase.List(links[index], needed(links[index]), ref mixesLeft);
            (staircases[index], isListable) = (listed ?? formula, listed is not null);
        }

        return staircases!;
    }

    public static bool HasCounts(Link link) => link.Modules.Any(module => module.MaxCount is not null);

    private static InputException TooManyToList(Link link) => new(FormattableString.Invariant(
        $"link '{link.Id}' has too many capacity levels that do not repeat (the limits are {Limits.ListedLevels:N0} on a link ")
        + FormattableString.Invariant($"and {Limits.ModuleMixes:N0} module mixes in all); use larger modules or fewer types"));
}
