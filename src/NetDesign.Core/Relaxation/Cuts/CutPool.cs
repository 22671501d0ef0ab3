using System.Runtime.InteropServices;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// The cuts that a worker has found. Those unused for longest are forgotten. For each level that a point has used, it keeps
/// the coefficients of all cuts on that link side by side, so that checking every cut takes one pass over those.
/// </summary>
internal sealed class CutPool(int links, WorkMeter meter)
{
    /// <summary>The most cuts on a small network, and the most coefficients in their tables or kept side by side.</summary>
    private const int MostCuts = 2048, MostCoefficients = 16_000_000;

    private readonly List<Entry> entries = [];
    private readonly Dictionary<string, Entry> byKey = [];
    private readonly Dictionary<Cut, Entry> byCut = [];
    private readonly Dictionary<long, Cut> byNumber = [];
    private readonly List<(int Slot, CutTerm Term, double AtZero)>[] termsOf =
        [.. Enumerable.Range(0, links).Select(_ => new List<(int, CutTerm, double)>())];
    private readonly Dictionary<(int Link, int Level), List<double>> columns = [];
    private double[] violations = [];
    private long tabled, inColumns, clock;

    /// <summary>By how many modules a cut may be violated. The cuts that the problem states get no such allowance.</summary>
    public double Tolerance { get; set; } = 0.01;

    public IEnumerable<Cut> ByRecentUse => entries.OrderByDescending(entry => entry.LastUsed).Select(entry => entry.Cut);

    public double ToleranceOf(Cut cut) =>
        Math.Max(1e-8 * Math.Max(1, Math.Abs(cut.RightSide)), cut.Definition.IsStated() ? 0 : Tolerance);

    /// <summary>Returns the pool's own copy if it has the cut already.</summary>
    public Cut Add(Cut cut)
    {
        var key = cut.Definition.Key();
        if (!byKey.TryGetValue(key, out var entry))
        {
            if (entries.Count >= Math.Max(MostCuts, 20 * links) || tabled > MostCoefficients)
                KeepOnly(ByRecentUse.Take(1 + entries.Count * 2 / 3));
            Insert(entry = new Entry(cut, key, clock + 1));
        }

        entry.LastUsed = ++clock;
        return entry.Cut;
    }

    public void Touch(Cut cut) => byCut.GetValueOrDefault(cut)?.LastUsed = ++clock;

    /// <summary>A name that does not keep a cut in memory. <see cref="Find"/> gives null once the cut is dropped.</summary>
    public long NumberOf(Cut cut) => byCut.GetValueOrDefault(cut)?.Number ?? 0;

    public Cut? Find(long number) => byNumber.GetValueOrDefault(number);

    /// <summary>Forgets all other cuts, except those that the problem states.</summary>
    public void KeepOnly(IEnumerable<Cut> cuts)
    {
        var chosen = cuts.ToHashSet();
        var kept = entries.FindAll(entry => chosen.Contains(entry.Cut) || entry.Cut.Definition.IsStated());
        foreach (var index in (System.Collections.IDictionary[])[byKey, byCut, byNumber, columns])
            index.Clear();
        entries.Clear();
        Array.ForEach(termsOf, terms => terms.Clear());
        (tabled, inColumns) = (0, 0);
        kept.ForEach(Insert);
    }

    /// <summary>Works out all violations at a point, for <see cref="Violated"/> and <see cref="Tight"/> to read.</summary>
    public CutPool Measure(FractionalPoint point)
    {
        if (violations.Length < entries.Count)
            violations = new double[2 * entries.Count];
        var work = 1 + 0.004 * entries.Count;
        for (var slot = 0; slot < entries.Count; slot++)
        {
            var cut = entries[slot].Cut;
            violations[slot] = entries[slot].ViolationAtZero - point.FlowPart(cut);
            work += cut.HasFlows ? 0.02 * cut.Terms.Length : 0;
        }

        for (var link = 0; link < links; link++)
        {
            var terms = CollectionsMarshal.AsSpan(termsOf[link]);
            foreach (var (level, _, share) in point.Levels[link])
            {
                var column = level == 0 ? [] : CollectionsMarshal.AsSpan(ColumnOf(link, level));
                for (var index = 0; index < column.Length; index++)
                    violations[terms[index].Slot] -= share * column[index];
                work += 0.03 + 0.0008 * column.Length;
            }
        }

        meter.Add(work);
        return this;
    }

    /// <summary>The cuts that pass their tolerance, the deepest first.</summary>
    public IEnumerable<Cut> Violated() => Tight(mostSlack: 0).Where(each => each.Violation > ToleranceOf(each.Cut))
        .OrderByDescending(each => each.Cut.Depth(each.Violation)).Select(each => each.Cut);

    /// <summary>The cuts that are violated or have less slack than this many modules.</summary>
    public List<(Cut Cut, double Violation)> Tight(double mostSlack)
    {
        var found = new List<(Cut, double)>();
        for (var slot = 0; slot < entries.Count; slot++)
        {
            if (violations[slot] > -mostSlack)
                found.Add((entries[slot].Cut, violations[slot]));
        }

        meter.Add(0.03 * found.Count);
        return found;
    }

    private void Insert(Entry entry)
    {
        foreach (var term in entry.Cut.Terms.Where(term => term.HasLevels))
        {
            termsOf[term.Link].Add((entries.Count, term, term.LevelCoefficient(0)));
            tabled += Math.Min(term.SteadyFrom, term.IsTabled ? int.MaxValue : CutTerm.ShortStaircase) + 30;
        }

        entries.Add(entry);
        (byKey[entry.Key], byCut[entry.Cut], byNumber[entry.Number]) = (entry, entry, entry.Cut);
    }

    private List<double> ColumnOf(int link, int level)
    {
        if (inColumns > MostCoefficients)
        {
            columns.Clear();
            inColumns = 0;
        }

        var column = CollectionsMarshal.GetValueRefOrAddDefault(columns, (link, level), out _) ??= [];
        var (terms, missing) = (termsOf[link], termsOf[link].Count - column.Count);
        while (column.Count < terms.Count)
            column.Add(terms[column.Count].Term.LevelCoefficient(level) - terms[column.Count].AtZero);
        inColumns += missing;
        meter.Add(0.02 * missing);
        return column;
    }

    private sealed record Entry(Cut Cut, string Key, long Number)
    {
        /// <summary>Columns count from level 0, so that a link that buys nothing costs no time.</summary>
        public double ViolationAtZero { get; } = Cut.RightSide - Cut.Terms.Sum(term => term.LevelCoefficient(0));

        public long LastUsed { get; set; }
    }
}
