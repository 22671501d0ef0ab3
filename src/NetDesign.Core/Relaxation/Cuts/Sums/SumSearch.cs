using System.Runtime.CompilerServices;
using NetDesign.Jobs;
using NetDesign.Relaxation.Capacity;

namespace NetDesign.Relaxation.Cuts;

/// <summary>Looks for violated halves of sums of nearly tight cutsets and of the cuts found before.</summary>
internal sealed class SumSearch : ICutSearch
{
    /// <summary>
    /// A level with a smaller share is taken for an ascent's noise. It would make every link look fractional.
    /// </summary>
    private const double FaintShare = 0.08;

    /// <summary>
    /// A cutset that is not violated may be a part if it is this near, as a depth. A search adds only the nearest.
    /// </summary>
    private const double MostSlack = 0.15;

    private const int MostNewParts = 300;

    private readonly CutContext context;
    private readonly CutsetSearch cutsets;
    private readonly Dictionary<string, LevelCut?> tight = [];
    private readonly LevelPoint point;
    private readonly RoundedSumSearch search;
    private readonly ConditionalWeakTable<Cut, LevelCut?> parts = [];

    public SumSearch(CutContext context)
    {
        (this.context, point) = (context, new LevelPoint(context.Model.Stairs));
        cutsets = new CutsetSearch(context.Model, context.Point, context.Meter, flowTerms: false) { LeastDepth = -MostSlack };
        search = new RoundedSumSearch(point, context.Meter);
    }

    public void Find(double work, long round, List<(double Depth, CutDefinition Cut)> found)
    {
        point.Begin(0);
        foreach (var (link, levels) in context.Point.Levels.Index())
        {
            var least = Math.Min(FaintShare, levels.Select(level => level.Share).DefaultIfEmpty().Max());
            var clear = levels.Where(level => level.Share >= least).DefaultIfEmpty((Level: 0, Capacity: 0, Share: 1)).ToList();
            foreach (var (level, _, share) in clear.OrderBy(level => level.Level))
                point.Add(link, level, share / clear.Sum(each => each.Share));
        }

        var near = new List<(double Depth, CutDefinition Cut)>();
        cutsets.Find(work / 2, round, near);
        foreach (var (_, definition) in near.OrderByDescending(each => each.Depth).Take(MostNewParts))
        {
            if (!tight.ContainsKey(definition.Key()))
                tight[definition.Key()] = SumFamily.AsPart(context.Model, CutFamilies.Build(context.Model, definition));
        }

        var known = context.Known.Select(cut => parts.GetValue(cut, each => SumFamily.AsPart(context.Model, each)))
            .OfType<LevelCut>();
        var rows = known.Concat(tight.Values.OfType<LevelCut>()).DistinctBy(cut => cut.Cut.Definition.Key());
        foreach (var (violation, definition, used) in search.Halves(rows, work / 2))
            found.Add((violation / Math.Sqrt(1 + used.Sum(part => part.Links.Length) / 2.0), definition));
    }
}
