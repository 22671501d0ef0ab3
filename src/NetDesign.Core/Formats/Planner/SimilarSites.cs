using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>
/// Finds two sites that are probably one. Real names are often a letter apart too, as Cavan and Navan or Site 10 and Site 11,
/// so a slip of the keys counts only if the network looks as a slip would leave it.
/// </summary>
internal sealed class SimilarSites
{
    private const int MostReported = 10;
    private const int ShortestWord = 4;

    /// <summary>More names than this that differ in one place are a series, as "nodea", "nodeb" and so on.</summary>
    private const int LargestFamily = 3;

    private readonly string[] names;
    private readonly string[][] words;
    private readonly HashSet<int>[] neighbours;
    private readonly HashSet<int> confirmed;

    /// <param name="parts">The network, with its demands.</param>
    /// <param name="listed">Whether a table of sites has a name.</param>
    public SimilarSites(NetworkParts parts, Func<string, bool> listed)
    {
        names = [.. parts.Nodes.Select(node => Names.Visible(node.Name))];
        words = Array.ConvertAll(names, Spelling.Words);
        neighbours = Array.ConvertAll(names, _ => new HashSet<int>());
        foreach (var link in parts.Links)
        {
            neighbours[link.From].Add(link.To);
            neighbours[link.To].Add(link.From);
        }

        var demands = parts.Commodities.Concat(parts.Requirements.MoreDemands.SelectMany(table => table.Commodities));
        confirmed =
            [.. demands.SelectMany(demand => demand.Ends).Select(end => end.Node), .. Sites.Where(site => listed(names[site]))];
    }

    private IEnumerable<int> Sites => Enumerable.Range(0, names.Length);

    public IEnumerable<string> Warnings(Place whole)
    {
        var pairs = SameButForSpelling().Concat(Slips()).Distinct().Take(MostReported + 1).ToList();
        foreach (var (first, second) in pairs.Take(MostReported))
        {
            var (doubtful, other) = confirmed.Contains(second) && !confirmed.Contains(first)
                ? (first, second)
                : (second, first);
            yield return $"Warning: {whole}: {Names.Quote(names[first])} and {Names.Quote(names[second])} count as two sites, "
                + $"but {Names.Quote(names[doubtful])} may be {Names.Quote(names[other])}.";
        }

        if (pairs.Count > MostReported)
            yield return $"Warning: {whole}: more names of sites are as much alike.";
    }

    /// <summary>Names that differ only in case, accents, spaces or punctuation, or as 2 and 2.0 do.</summary>
    private IEnumerable<(int, int)> SameButForSpelling() => Sites
        .GroupBy(site => SiteIndex.WholeNumber(Spelling.Folded(names[site]))
            ?? (words[site].Sum(word => word.Count(char.IsLetter)) >= ShortestWord && !names[site].AsSpan().ContainsAny("+*")
                ? Spelling.Key(names[site])
                : Spelling.Folded(names[site]).ToLowerInvariant()))
        .SelectMany(same => same.Skip(1).Select(site => (same.First(), site)));

    /// <summary>Two names one edit apart share a form with at most one letter left out, so only those are compared.</summary>
    private IEnumerable<(int, int)> Slips() => Sites
        .SelectMany(site => Shortenings(string.Join(' ', words[site])).Distinct().Select(form => (Form: form, Site: site)))
        .GroupBy(each => each.Form, each => each.Site)
        .Where(family => family.Count() <= LargestFamily)
        .SelectMany(family =>
            family.SelectMany(first => family.Where(second => first < second && IsSlip(first, second)), (a, b) => (a, b)));

    private static IEnumerable<string> Shortenings(string name) =>
        Enumerable.Range(0, name.Length).Where(at => char.IsLetter(name[at])).Select(at => name.Remove(at, 1)).Append(name);

    private bool IsSlip(int first, int second)
    {
        if (words[first].Length != words[second].Length || neighbours[first].Contains(second)
            || words[first].Zip(words[second]).Where(pair => pair.First != pair.Second).ToList() is not [var (one, other)]
            || Math.Max(one.Length, other.Length) < ShortestWord || char.IsDigit(one[0]) || Names.Distance(one, other) != 1)
        {
            return false;
        }

        // Few pairs of real names have the same letters in another order. Any other slip leaves a site that nothing else
        // mentions.
        var swapped = one.Length > ShortestWord && one.Order().SequenceEqual(other.Order());
        var mostNeighbours = one[0] == other[0] && one.Length > ShortestWord ? 2 : 1;
        return swapped
            || new[] { first, second }.Any(site => !confirmed.Contains(site) && neighbours[site].Count <= mostNeighbours);
    }
}
