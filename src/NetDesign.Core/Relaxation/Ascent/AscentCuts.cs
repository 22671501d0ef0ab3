using System.Runtime.CompilerServices;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Ascent;

/// <summary>
/// The cutset inequalities of an ascent, in single precision. They have no flow terms, so their prices only lower the
/// costs of levels. The prices climb like potentials, but stay at or above zero.
/// </summary>
internal sealed unsafe class AscentCuts<T>
    where T : struct, ILanes<T>
{
    /// <summary>A price's step, as a share of what one unit of its cut costs at best, per unit of the plan's step.</summary>
    private const double StepShare = 2;

    private readonly Term[][] termsOfCut;
    private readonly (int Cut, int Table)[][] termsOfLink;
    private readonly AlignedRow tables;
    private readonly AlignedRow costs;
    private readonly AlignedRow netCosts;
    private readonly int[] offsets;
    private readonly (int First, int End)[] spans;
    private readonly float[] rightSides;
    private readonly float[] scales;
    private readonly float[] shortfalls;
    private readonly float[] direction;

    public AscentCuts(FlowModel model, Cut[] cuts)
    {
        int[] sizes = [.. model.Stairs.Select(stairs => (stairs.Top / FlowModel.RowAlignment + 1) * FlowModel.RowAlignment)];
        offsets = new int[sizes.Length + 1];
        for (var link = 0; link < sizes.Length; link++)
            offsets[link + 1] = offsets[link] + sizes[link];
        (costs, netCosts) = (new AlignedRow(offsets[^1]), new AlignedRow(offsets[^1]));
        for (var link = 0; link < sizes.Length; link++)
        {
            for (var level = 0; level <= model.Stairs[link].Top; level++)
                costs.Span[offsets[link] + level] = (float)model.Stairs[link].Cost(level);
        }

        tables = new AlignedRow(cuts.Sum(cut => cut.Terms.Sum(term => sizes[term.Link])));
        var used = 0;
        termsOfCut = Array.ConvertAll(cuts, cut => Array.ConvertAll(cut.Terms, term =>
        {
            for (var level = 0; level < term.LevelTable.Length; level++)
                tables.Span[used + level] = (float)term.LevelTable[level];
            return new Term(term.Link, (used += sizes[term.Link]) - sizes[term.Link]);
        }));
        var byLink = termsOfCut.SelectMany((terms, cut) => terms.Select(term => (Cut: cut, Term: term)))
            .ToLookup(entry => entry.Term.Link, entry => (entry.Cut, entry.Term.Table));
        termsOfLink = [.. Enumerable.Range(0, sizes.Length).Select(link => byLink[link].ToArray())];
        spans = new (int, int)[sizes.Length];
        rightSides = Array.ConvertAll(cuts, cut => (float)cut.RightSide);
        scales = Array.ConvertAll(cuts, cut => (float)(StepShare * UnitCost(model, cut) / Math.Sqrt(Math.Max(1, cut.RightSide))));
        (Prices, shortfalls, direction) = (new float[cuts.Length], new float[cuts.Length], new float[cuts.Length]);
    }

    public float[] Prices { get; }

    /// <summary>The work of the last <see cref="Rebate"/>.</summary>
    public double Work { get; private set; }

    /// <summary>A link's level costs less the cuts' rebates, for the levels that the domain allows.</summary>
    public float* NetCosts(int link) => netCosts.Start + offsets[link];

    public void Start(Domain domain, float[]? prices)
    {
        Array.Clear(direction);
        Array.Clear(Prices);
        prices?.CopyTo(Prices, 0);
        for (var link = 0; link < spans.Length; link++)
            spans[link] = (domain.Lowest(link) / T.Count * T.Count, domain.Highest(link) == 0 ? 0 : domain.Highest(link) + 1);
    }

    /// <summary>Starts a pass: sets the net costs, and returns the sum of price times right side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Rebate()
    {
        costs.Span.CopyTo(netCosts.Span);
        rightSides.CopyTo(shortfalls, 0);
        var (total, vectors) = (0.0, 0);
        float* net = netCosts.Start, all = tables.Start;
        for (var cut = 0; cut < Prices.Length; cut++)
        {
            if (Prices[cut] == 0)
                continue;
            total += (double)Prices[cut] * rightSides[cut];
            var price = T.Of(-Prices[cut]);
            foreach (var (link, table) in termsOfCut[cut])
            {
                var own = net + offsets[link];
                for (var (level, end) = spans[link]; level < end; level += T.Count, vectors++)
                    T.MultiplyAdd(T.Load(all + table + level), price, T.Load(own + level)).Store(own + level);
            }
        }

        Work = 0.0015 * vectors + 0.01 * Prices.Length;
        return total;
    }

    /// <summary>Counts a link's choice towards its cuts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(int link, int level)
    {
        var coefficients = tables.Start + level;
        foreach (var (cut, table) in termsOfLink[link])
            shortfalls[cut] -= coefficients[table];
    }

    /// <summary>The same move as the potentials make, with lengths in units of the plan's step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(float weight, float length, float lastLead)
    {
        for (var cut = 0; cut < Prices.Length; cut++)
        {
            var mixed = weight * shortfalls[cut] + (1 - weight) * direction[cut];
            var price = Prices[cut] + scales[cut] * (length * mixed - lastLead * direction[cut]);
            (Prices[cut], direction[cut]) = (price > 0 ? price : 0, mixed);
        }
    }

    private static double UnitCost(FlowModel model, Cut cut) => cut.Terms
        .Where(term => term.LevelTable is [_, > 0, ..])
        .Select(term => model.Stairs[term.Link].Cost(1) / term.LevelTable[1])
        .Where(cost => cost > 0)
        .DefaultIfEmpty(0)
        .Min();

    private readonly record struct Term(int Link, int Table);
}
