using System.Text.RegularExpressions;
using NetDesign.Formats.Sheets;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>The sites of a network, by the names that tables give them. Characters that cannot be seen do not count.</summary>
internal sealed partial class SiteIndex(TableContext context)
{
    private readonly NameIndex names = new("node");
    private readonly List<Site> sites = [];
    private readonly Dictionary<string, int?> byWholeNumber = [];
    private readonly Dictionary<string, string?> byAnyCase = new(StringComparer.OrdinalIgnoreCase);
    private bool announced;

    public SiteIndex(TableContext context, IEnumerable<Site> known)
        : this(context)
    {
        foreach (var site in known)
            Append(site, site.Name);
    }

    public IReadOnlyList<Site> Sites => sites;

    /// <summary>
    /// 2 for "2", "2.0" and "02", which spreadsheets and data frames turn into each other; null for other names.
    /// </summary>
    public static string? WholeNumber(string name) =>
        WholeNumberPattern().Match(name) is { Success: true } match ? match.Groups[1].Value : null;

    public bool Contains(Cell name) => names.Contains(name.Text) || Twin(name.Text) is not null;

    /// <summary>
    /// The name as the network writes it, if only one site has it in some case. Headings are often set in capitals.
    /// </summary>
    public Cell InOwnCase(Cell name) =>
        !names.Contains(name.Text) && byAnyCase.GetValueOrDefault(name.Text) is { } own ? name with { Written = own } : name;

    /// <summary>The index of a site, which is added if it is new.</summary>
    public int Add(Cell name, Place place)
    {
        if (!names.Contains(name.Text))
        {
            if (NetworkValidator.SizeProblem(sites.Count + 1, 0, 0) is { } problem)
                throw place.Error(problem);
            Append(new Site(name.Written), name.Text);
        }

        return Find(name, place);
    }

    /// <summary>The index of a known site. An unknown one is refused, with the nearest as a suggestion.</summary>
    public int Find(Cell name, Place place)
    {
        var text = name.Text;
        if (!names.Contains(text) && Twin(text) is { } twin)
        {
            if (!announced)
                context.Notice(
                    $"{place}: reading {Names.Quote(text)} as the site {Names.Quote(sites[twin].Name)}, and others likewise.");
            announced = true;
            return twin;
        }

        // Some scripts need their invisible joiners, so a name keeps them as long as it is always written so.
        var index = place.Blame(() => names[text]);
        if (sites[index].Name != name.Written)
            sites[index] = sites[index] with { Name = text };
        return index;
    }

    private int? Twin(string name) => WholeNumber(name) is { } number ? byWholeNumber.GetValueOrDefault(number) : null;

    private void Append(Site site, string key)
    {
        names.Add(key);
        byAnyCase[key] = byAnyCase.ContainsKey(key) ? null : site.Name;
        if (WholeNumber(key) is { } number && !byWholeNumber.TryAdd(number, sites.Count))
            byWholeNumber[number] = null;
        sites.Add(site);
    }

    [GeneratedRegex(@"^(?>0*(?=[0-9]))([0-9]+)(?:[.,]0+)?$")]
    private static partial Regex WholeNumberPattern();
}
