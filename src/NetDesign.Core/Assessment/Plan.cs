using NetDesign.Formats.Text;

namespace NetDesign.Assessment;

/// <summary>What an earlier result buys, placed on the links of an instance that may have changed since.</summary>
/// <param name="Modules">The modules of each of the instance's links.</param>
/// <param name="Notes">What could not be placed as it stood.</param>
internal sealed record Plan(IReadOnlyList<ModuleCount>[] Modules, IReadOnlyList<string> Notes)
{
    /// <summary>
    /// A link is known by its id and its ends. Failing that its ends alone will do, if only one link is left that has
    /// them: links without ids are numbered by their rows, so that a new row renames those below it.
    /// </summary>
    /// <exception cref="InputException">The result has no design, or is one of another network.</exception>
    public static Plan Of(Network network, SolveResult result) => Of(network, LinksOf(result));

    /// <summary>The same for a list of links. An empty one is the plan that buys nothing.</summary>
    public static Plan Of(Network network, IReadOnlyList<LinkResult> links)
    {
        Validate(links);
        var modules = new IReadOnlyList<ModuleCount>?[network.Links.Count];
        var byEnds = network.Links.Index().SelectMany(link => EndsOf(network, link.Item), (link, ends) => (ends, link.Index))
            .ToLookup(each => each.ends, each => each.Index);
        var others = links.Where(stated => !Place(stated, link => network.Links[link].Id == stated.Id)).ToList();
        var lost = others.Where(stated => !Place(stated, link => modules[link] is null)).ToList();
        RefuseStranger(network, links.Count, lost);

        List<string> notes = [];
        if (others.Except(lost).Where(Buys).Select(link => link.Id).ToList() is { Count: > 0 } renamed)
            notes.Add(
                $"The plan's {Wording.Links(renamed)} had another id in the instance, and went by the sites at the ends.");
        if (lost.Where(Buys).Select(link => link.Id).ToList() is { Count: > 0 } dropped)
            notes.Add($"The instance lacks the plan's {Wording.Links(dropped)}; what was bought there is left out.");
        return new Plan([.. modules.Select(bought => bought ?? [])], notes);

        bool Place(LinkResult stated, Func<int, bool> suits)
        {
            if (byEnds[(stated.From, stated.To)].Where(suits).ToList() is not [var link])
                return false;
            modules[link] = stated.Modules;
            return true;
        }
    }

    /// <exception cref="InputException">The result has no design, or its links contradict themselves.</exception>
    public static IReadOnlyList<LinkResult> LinksOf(SolveResult result) =>
        result.Objective is null ? throw new InputException("the result has no design") : Validate(result.Links);

    /// <summary>Existing and bought capacity together, whether or not the link still offers those modules.</summary>
    public double Installed(Network network, int link) =>
        network.Links[link].ExistingCapacity + Modules[link].Sum(module => module.Count * module.Capacity);

    private static IReadOnlyList<LinkResult> Validate(IReadOnlyList<LinkResult> links)
    {
        if (links.CountBy(link => link.Id).FirstOrDefault(id => id.Value > 1).Key is { } repeated)
            throw new InputException($"link {Names.Quote(repeated)} is listed twice");
        return links.FirstOrDefault(link => link.Modules.Any(module => module.Count < 0 || module.Capacity < 0)) is { } negative
            ? throw new InputException($"link {Names.Quote(negative.Id)} has a negative number or size of modules")
            : links;
    }

    private static bool Buys(LinkResult link) => link.Modules.Any(module => module.Count > 0);

    private static IEnumerable<(string From, string To)> EndsOf(Network network, Link link)
    {
        var (from, to) = (network.Nodes[link.From].Name, network.Nodes[link.To].Name);
        return link.IsTwoWay && from != to ? [(from, to), (to, from)] : [(from, to)];
    }

    /// <summary>
    /// A plan that has lost most of its links is of another network, unless it had only one or two, between known
    /// sites.
    /// </summary>
    private static void RefuseStranger(Network network, int links, List<LinkResult> lost)
    {
        var sites = network.Nodes.Select(site => site.Name).ToHashSet();
        var hasUnknownSite = lost.Exists(link => !sites.Contains(link.From) || !sites.Contains(link.To));
        if (2 * lost.Count > links && (lost.Count > 2 || hasUnknownSite))
        {
            throw new InputException(
                $"it was made for another network: this one lacks {lost.Count} of its {links} links, such as "
                + $"{Names.Quote(lost[0].Id)} from {Names.Quote(lost[0].From)} to {Names.Quote(lost[0].To)}");
        }
    }
}
