using NetDesign.Formats.Text;

namespace NetDesign.Formats.Sndlib;

/// <summary>The admissible paths of a file. They are only looked into under a model that puts them in force.</summary>
internal sealed class SndlibPaths
{
    private readonly List<(Field Demand, Field[] Links)> paths = [];

    /// <summary>The words of a native file's section, whose entries may be broken into lines in any way.</summary>
    public List<Field> Words { get; } = [];

    public bool IsEmpty => paths.Count == 0 && Words.Count == 0;

    public void Add(Field demand, Field[] links) => paths.Add((demand, links));

    /// <summary>The demands with their paths. One that is listed from the destination is turned round.</summary>
    public List<Commodity> AddTo(List<Commodity> demands, NameIndex demandIds, List<Link> links)
    {
        var linkIds = new NameIndex("link", links.Select(link => link.Id));
        var byDemand = paths.Concat(ReadWords()).ToLookup(
            path => path.Demand.Place.Blame(() => demandIds[path.Demand.Text]),
            path => Array.ConvertAll(path.Links, link => link.Place.Blame(() => linkIds[link.Text])));
        return [.. demands.Select((demand, index) => demand with { Paths = [.. byDemand[index].Select(path => From(demand.Origin, path))] })];

        int[] From(int origin, int[] path) =>
            path is [var first, ..] && links[first].From != origin && links[first].To != origin ? [.. Enumerable.Reverse(path)] : path;
    }

    /// <summary>Each entry is: demand ( {path ( {link} )} ).</summary>
    private IEnumerable<(Field Demand, Field[] Links)> ReadWords()
    {
        for (var next = 0; next < Words.Count; next++)
        {
            var demand = Open(ref next);
            for (; At(next).Text != ")"; next++)
            {
                Open(ref next);
                var first = next;
                while (At(next).Text != ")")
                    next++;
                yield return (demand, [.. Words[first..next]]);
            }
        }
    }

    /// <summary>Takes a name and its opening parenthesis.</summary>
    private Field Open(ref int next)
    {
        var name = At(next++);
        return name.Text is not ("(" or ")") && At(next++).Text == "(" ? name : throw Malformed(name);
    }

    private Field At(int place) => place < Words.Count ? Words[place] : throw Malformed(Words[^1]);

    private static InputException Malformed(Field word) => word.Place.Error("expected admissible paths: demand ( {path ( {link} )} )");
}
