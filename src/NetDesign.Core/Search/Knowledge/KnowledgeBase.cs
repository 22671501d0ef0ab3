using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>Gathers what jobs learn, and keeps the <see cref="Knowledge"/> that workers get. A part is replaced only when it changes.</summary>
internal sealed class KnowledgeBase(Network network, RunSettings settings, double? upperBound)
{
    private const int MostElites = 6;

    private readonly Dictionary<LevelRange, double> levelBounds = [];
    private Pseudocosts pseudocosts = Pseudocosts.Empty(network.Staircases.Length);
    private bool pseudocostsAreNew;

    public Knowledge Current { get; private set; } =
        new(CutoffOfUpperBound(settings, upperBound), [], [], Pseudocosts.Empty(network.Staircases.Length), null);

    public CheckedDesign? Incumbent { get; private set; }

    public double Cost => Incumbent?.Cost ?? double.PositiveInfinity;

    /// <summary>The least bound of the levels in <see cref="Knowledge.Fixings"/>.</summary>
    public double FixedBound { get; private set; } = double.PositiveInfinity;

    public LevelBound[] PendingLevelBounds => [.. levelBounds.Select(entry => new LevelBound(entry.Key, entry.Value))];

    /// <summary>No design stands behind an upper bound, so a wider gap must not prune below it.</summary>
    public static double CutoffOfUpperBound(RunSettings settings, double? upperBound) =>
        upperBound is { } cost
            ? (settings with { Gap = Math.Min(settings.Gap, Tolerances.OptimalGap) }).CutoffFor(cost)
            : double.PositiveInfinity;

    public void Add(CheckedDesign design)
    {
        AddElite(new Elite(design.Cost, design.Design.Levels));
        if (design.Cost >= Cost)
            return;
        Incumbent = design;
        Current = Current with { Cutoff = Math.Min(Current.Cutoff, settings.CutoffFor(design.Cost)) };
        Fix([.. levelBounds.Keys]);
    }

    public void Add(LevelBound[] bounds)
    {
        foreach (var (levels, bound) in bounds)
            levelBounds[levels] = Math.Max(bound, levelBounds.GetValueOrDefault(levels));
        Fix(bounds.Select(bound => bound.Levels));
    }

    public void Add(BranchObservation[] observations)
    {
        foreach (var observation in observations.Where(observation => float.IsFinite(observation.Gain)))
            pseudocosts.Add(observation);
        pseudocostsAreNew |= observations.Length > 0;
    }

    public void Add(RootGuide guide) => Current = Current with { Guide = guide };

    public Pseudocosts CopyPseudocosts() => pseudocosts.Copy();

    public void SharePseudocosts()
    {
        if (pseudocostsAreNew)
            Current = Current with { Pseudocosts = pseudocosts.Copy() };
        pseudocostsAreNew = false;
    }

    /// <summary>Takes over what an earlier run learnt. The bounds of its fixings are in its tree's discarded bound.</summary>
    public void Restore(Elite[] elites, LevelRange[] fixings, Pseudocosts earlier, RootGuide? guide)
    {
        pseudocosts = earlier.Copy();
        Current = Current with { Elites = elites, Fixings = fixings, Pseudocosts = earlier, Guide = guide };
    }

    /// <summary>Joins ranges that touch, since every worker gets the whole list at each change.</summary>
    private static LevelRange[] Merge(IEnumerable<LevelRange> ranges)
    {
        var merged = new List<LevelRange>();
        foreach (var range in ranges.OrderBy(range => (range.Link, range.First)))
        {
            if (merged is [.., var last] && last.Link == range.Link && range.First - 1 <= last.Last)
                merged[^1] = last with { Last = Math.Max(last.Last, range.Last) };
            else
                merged.Add(range);
        }

        return [.. merged];
    }

    private void Fix(IEnumerable<LevelRange> candidates)
    {
        var due = new List<LevelRange>();
        foreach (var levels in candidates)
        {
            if (!levelBounds.TryGetValue(levels, out var bound) || bound < Current.Cutoff)
                continue;
            levelBounds.Remove(levels);
            FixedBound = Math.Min(FixedBound, bound);
            due.Add(levels);
        }

        if (due.Count > 0 && Merge(Current.Fixings.Concat(due)) is var fixings && !fixings.SequenceEqual(Current.Fixings))
            Current = Current with { Fixings = fixings };
    }

    private void AddElite(Elite elite)
    {
        var twin = Array.Find(Current.Elites, other => other.Levels.AsSpan().SequenceEqual(elite.Levels));
        var rival = twin ?? Current.Elites.ElementAtOrDefault(MostElites - 1);
        if (rival is null || elite.Cost < rival.Cost)
            Current = Current with { Elites = [.. Current.Elites.Where(other => other != rival).Append(elite).OrderBy(other => other.Cost)] };
    }
}
