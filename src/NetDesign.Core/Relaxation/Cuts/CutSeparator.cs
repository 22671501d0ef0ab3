using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>Finds violated cuts of all families, among those seen before and by search.</summary>
internal sealed class CutSeparator
{
    private const int PoolSize = 1000;

    /// <summary>Bounds the level tables of the pooled cuts, in entries.</summary>
    private const long PoolLevels = 16_000_000;

    /// <summary>A cut must be violated by this much, in modules, per length of its normal.</summary>
    private const double LeastDepth = 0.01;

    private readonly FlowModel model;
    private readonly WorkMeter meter;
    private readonly ICutSearch[] searches;
    private readonly List<Known> pool = [];
    private long round;

    public CutSeparator(FlowModel model, WorkMeter meter, CutKinds kinds)
    {
        (this.model, this.meter) = (model, meter);
        Point = new FractionalPoint(model);
        searches = CutFamilies.SearchesFor(new CutContext(model, Point, meter, kinds, pool.Select(known => known.Cut)));
    }

    /// <summary>The point to separate. The caller fills it, with flows only if the separator was made with them.</summary>
    public FractionalPoint Point { get; }

    /// <summary>Cuts with a term whose coefficient still changes above this level are passed over.</summary>
    public int HighestChange { get; init; } = int.MaxValue;

    /// <summary>The work spent on searching so far.</summary>
    public double SearchWork { get; private set; }

    /// <summary>Pools a cut that another separator found.</summary>
    public void Remember(Cut cut) => pool.Add(new Known(cut, 1 / Math.Sqrt(1 + cut.Terms.Length)));

    /// <summary>The deepest violated cuts, about <paramref name="most"/> of them.</summary>
    public List<Cut> Separate(double searchWork, int most)
    {
        round++;
        meter.Add(0.02 * pool.Sum(known => known.Cut.Terms.Length));
        List<Known> violated =
            [.. pool.Select(known => (Known: known, Depth: known.DepthPerViolation * Point.Violation(known.Cut)))
            .Where(known => known.Depth > LeastDepth).OrderByDescending(known => known.Depth).Take(most)
            .Select(known => known.Known)];
        if (searchWork > 0 && violated.Count < most / 2)
        {
            var deepest = Search(searchWork).Where(found => found.Depth > LeastDepth).OrderByDescending(found => found.Depth);
            var keys = violated.Select(known => known.Cut.Definition.Key()).ToHashSet();
            var usable = deepest.Take(4 * most).Select(found => (found.Depth, Cut: CutFamilies.Build(model, found.Cut)))
                .Where(found => found.Cut.SteadyFrom <= HighestChange);
            foreach (var (depth, cut) in usable.Take(most))
            {
                var violation = Point.Violation(cut);
                if (violation < 1e-4 || !keys.Add(cut.Definition.Key()))
                    continue;
                violated.Add(new Known(cut, depth / violation));
                pool.Add(violated[^1]);
            }
        }

        violated.ForEach(known => known.LastUsed = round);
        Trim();
        return violated.ConvertAll(known => known.Cut);
    }

    private List<(double Depth, CutDefinition Cut)> Search(double work)
    {
        var started = meter.Spent;
        var found = new List<(double, CutDefinition)>();
        foreach (var search in searches)
            search.Find(work / searches.Length, round, found);
        SearchWork += meter.Spent - started;
        return found;
    }

    private void Trim()
    {
        var levels = pool.Sum(known => known.Levels);
        if (pool.Count <= PoolSize && levels <= PoolLevels)
            return;
        List<Known> kept = [.. pool.OrderByDescending(known => known.LastUsed).Take(pool.Count * 3 / 4)];
        pool.Clear();
        pool.AddRange(kept);
    }

    private sealed class Known(Cut cut, double depthPerViolation)
    {
        public Cut Cut => cut;

        public double DepthPerViolation => depthPerViolation;

        public long Levels { get; } = cut.Terms.Sum(term => term.HasLevels ? term.SteadyFrom + 1L : 0);

        public long LastUsed { get; set; }
    }
}
