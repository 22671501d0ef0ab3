namespace NetDesign.Relaxation.Capacity;

/// <summary>
/// The cuts that a worker has found, which are the rows of its master. Those unused for longest are forgotten. For each
/// level that a solution has used, it keeps the coefficients of all cuts side by side, so that checking them all is a
/// few vector sums.
/// </summary>
/// <param name="links">The number of links. The cost of flow counts as one more.</param>
/// <param name="flowUnit">The cost of flow that level 1 of that link stands for.</param>
/// <param name="meter">Counts the work.</param>
internal sealed class LevelCutPool(int links, double flowUnit, WorkMeter meter)
{
    private const int MostCuts = 2048, Shortlisted = 8;

    /// <summary>
    /// These bound the numbers in the cuts' tables, and the levels whose coefficients are kept side by side.
    /// </summary>
    private const long MostSize = 20_000_000, MostColumns = 8000;

    /// <summary>
    /// How far a cut may be violated: as a share of its right side, and while <see cref="IsCoarse"/>, in modules.
    /// </summary>
    private const double FineTolerance = 1e-8, CoarseTolerance = 0.04;

    /// <summary>More than single precision loses in a sum over the links.</summary>
    private const float Blur = 2e-5f;

    private readonly List<LevelCut> cuts = [];
    private readonly List<(int Slot, int Term)>[] termsOf =
        [.. Enumerable.Range(0, links + 1).Select(_ => new List<(int, int)>())];
    private readonly Dictionary<(int Link, int Level), Column> columns = [];
    private readonly float[] rightSides = new float[MostCuts], violations = new float[MostCuts], coarseTolerances =
        new float[MostCuts];
    private readonly List<(float Depth, int Slot)> candidates = [];
    private long size, clock;

    public double FlowUnit => flowUnit;

    /// <summary>Whether slight violations are let through, which saves many pivots that hardly raise the bound.</summary>
    public bool IsCoarse { get; set; }

    public IEnumerable<LevelCut> ByRecentUse => cuts.OrderByDescending(cut => cut.LastUsed);

    /// <summary>The cuts that were tight, or within half a module of it, at the last scan.</summary>
    public IEnumerable<LevelCut> Tight => cuts.Where((cut, slot) => violations[slot] * Math.Max(cut.Modules, 4) > -0.5);

    public double ToleranceOf(LevelCut cut) =>
        IsCoarse ? Math.Max(FineTolerance, CoarseTolerance / cut.Modules) : FineTolerance;

    public void Touch(LevelCut cut) => cut.LastUsed = ++clock;

    public void Add(LevelCut cut)
    {
        if (cuts.Count == MostCuts || size > MostSize)
            KeepOnly(cuts.OrderByDescending(each => each.IsPermanent ? long.MaxValue : each.LastUsed)
                .Take(1 + cuts.Count * 2 / 3));
        Touch(cut);
        Insert(cut);
    }

    public void KeepOnly(IEnumerable<LevelCut> chosen)
    {
        List<LevelCut> kept = [.. chosen];
        cuts.Clear();
        columns.Clear();
        Array.ForEach(termsOf, terms => terms.Clear());
        size = 0;
        kept.ForEach(Insert);
    }

    /// <summary>
    /// Lists the most violated cuts at a basic solution, but for those that bind, and says whether there is one.
    /// </summary>
    public bool Shortlist(
        IEnumerable<(int Link, int Level, double Share)> entries, LevelBasis basis, List<LevelCut> shortlist)
    {
        if (columns.Count > MostColumns)
            columns.Clear();
        var own = violations.AsSpan(0, cuts.Count);
        rightSides.AsSpan(0, cuts.Count).CopyTo(own);
        foreach (var (link, level, share) in entries)
        {
            // No cut has a coefficient for buying nothing.
            if (level == 0 || share == 0)
                continue;
            DenseVectors.AddMultiple(own, (float)-share, ColumnOf(link, level));
            meter.Add(0.05 + 0.0002 * cuts.Count);
        }

        candidates.Clear();
        for (var slot = 0; slot < own.Length; slot++)
        {
            if (own[slot] > (IsCoarse ? coarseTolerances[slot] : 0) - Blur)
                candidates.Add((-own[slot] * (float)cuts[slot].Sharpness, slot));
        }

        candidates.Sort();
        meter.Add(1 + 0.002 * cuts.Count + 0.05 * candidates.Count);
        foreach (var (_, slot) in candidates)
        {
            if (!basis.Binding.Contains(cuts[slot]) && basis.Violation(cuts[slot]) > ToleranceOf(cuts[slot]))
                shortlist.Add(cuts[slot]);
            if (shortlist.Count == Shortlisted)
                break;
        }

        return shortlist.Count > 0;
    }

    private void Insert(LevelCut cut)
    {
        var slot = cuts.Count;
        cuts.Add(cut);
        size += cut.Size;
        (rightSides[slot], violations[slot], coarseTolerances[slot]) =
            ((float)cut.Cut.RightSide, -1, (float)(CoarseTolerance / cut.Modules));
        foreach (var (term, link) in cut.Links.Index())
            termsOf[link].Add((slot, term));
    }

    private float[] ColumnOf(int link, int level)
    {
        if (!columns.TryGetValue((link, level), out var column))
            columns[(link, level)] = column = new Column();
        var terms = termsOf[link];
        meter.Add(0.02 * (terms.Count - column.Filled));
        for (; column.Filled < terms.Count; column.Filled++)
        {
            var (slot, term) = terms[column.Filled];
            column.Coefficients[slot] =
                (float)(link == links ? flowUnit / cuts[slot].CostUnit : cuts[slot].Coefficient(term, level));
        }

        return column.Coefficients;
    }

    private sealed class Column
    {
        public float[] Coefficients { get; } = new float[MostCuts];

        /// <summary>How many of the link's terms have been entered.</summary>
        public int Filled { get; set; }
    }
}
