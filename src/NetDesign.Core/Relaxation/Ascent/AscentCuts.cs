using System.Runtime.CompilerServices;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Ascent;

/// <summary>
/// The cuts of an ascent, in single precision. Their prices change the costs of levels, and through <see cref="Flows"/>
/// those of flows. The prices climb like potentials, but stay at or above zero.
/// </summary>
internal sealed unsafe class AscentCuts<T>
    where T : struct, ILanes<T>
{
    /// <summary>A price's step, as a share of what one unit of its cut costs at best, per unit of the plan's step.</summary>
    private const double StepShare = 2;

    /// <summary>The work for one level term, and for one float of a flow term.</summary>
    private const double TermWork = 0.0008, FlowWork = 0.00008;

    /// <summary>
    /// For each link, the cuts with a coefficient for its levels, and where in <see cref="tables"/> those start.
    /// </summary>
    private readonly (int Cut, int Table)[][] termsOfLink;
    private readonly int[] costsOfLink;

    /// <summary>For each link, the terms that go on changing past its tables. They are concave.</summary>
    private readonly (int Cut, CutTerm Term)[][] longTerms;

    /// <summary>For each link, the last level in its tables, or the highest integer if they hold all its levels.</summary>
    private readonly int[] steadyFrom;
    private readonly int[] lastTabled;
    private readonly Staircase[] staircases;
    private readonly AlignedRow tables;
    private readonly AlignedRow block = new(FlowModel.RowAlignment);
    private readonly float[] rightSides;
    private readonly float[] scales;
    private readonly float[] shortfalls;
    private readonly float[] direction;
    private (int Link, int First) inBlock;
    private int termsVisited;
    private long floatsVisited;

    public AscentCuts(FlowModel model, Cut[] cuts, double unitPrice)
    {
        Flows = new AscentFlowTerms<T>(model, cuts);
        var terms = cuts.Index()
            .SelectMany(cut => cut.Item.Terms.Where(term => term.HasLevels).Select(term => (Cut: cut.Index, Term: term)))
            .ToLookup(entry => entry.Term.Link);

        staircases = model.Stairs;

        // Without flows no level is worth pricing once the terms have stopped changing, so tables end there on any staircase.
        int[] ends = [.. staircases.Select((stairs, link) => stairs.Top <= CutTerm.ShortStaircase && model.Flows.Length > 0
            ? stairs.Top
            : terms[link].Select(entry => entry.Term.IsTabled ? entry.Term.SteadyFrom : LevelOutline.NearLevels)
                .DefaultIfEmpty().Max())];
        lastTabled = [.. staircases.Select((_, link) => terms[link].Select(entry => entry.Term.LastTabled).DefaultIfEmpty().Max())];
        longTerms = [.. staircases.Select((_, link) => terms[link].Where(entry => !entry.Term.IsTabled).ToArray())];
        steadyFrom = [.. ends.Select((end, link) => end < staircases[link].Top ? end : int.MaxValue)];

        // A block may reach past the end of the last table.
        var size = ends.Select((end, link) => (end + 1) * (terms[link].Count() + 1)).Sum();
        (tables, costsOfLink) = (new AlignedRow(size + FlowModel.RowAlignment), new int[model.Links.Length]);
        termsOfLink = new (int, int)[model.Links.Length][];
        var used = 0;
        foreach (var (link, stairs) in model.Stairs.Index())
        {
            costsOfLink[link] = Append(ends[link], stairs.Cost);
            termsOfLink[link] = [.. terms[link].Select(entry => (entry.Cut, Append(ends[link], entry.Term.LevelCoefficient)))];
        }

        rightSides = Array.ConvertAll(cuts, cut => (float)cut.RightSide);
        scales = Array.ConvertAll(cuts, cut => (float)StepScale(model, cut, unitPrice));
        (Prices, shortfalls, direction) = (new float[cuts.Length], new float[cuts.Length], new float[cuts.Length]);

        int Append(int end, Func<int, double> entry)
        {
            for (var level = 0; level <= end; level++)
                tables.Start[used++] = (float)entry(level);
            return used - end - 1;
        }
    }

    public float[] Prices { get; }

    public AscentFlowTerms<T> Flows { get; }

    /// <summary>The work of the last pass.</summary>
    public double Work => 0.01 * Prices.Length + TermWork * termsVisited + FlowWork * floatsVisited;

    /// <summary>From this level on only long terms change a link's rebate. Without those, its net costs only rise.</summary>
    public int SteadyFrom(int link) => steadyFrom[link];

    /// <summary>The last level at which a link's net costs may leave the shape of its costs.</summary>
    public int LastTabled(int link) => lastTabled[link];

    /// <summary>By how much a link's rebate changes between two levels from <see cref="LastTabled"/> on.</summary>
    public double RebateChange(int link, int level, int other)
    {
        var change = 0.0;
        foreach (var (cut, term) in longTerms[link])
            change += Prices[cut] * (term.LevelCoefficient(other) - term.LevelCoefficient(level));
        return change;
    }

    public void Start(float[] prices)
    {
        Array.Clear(direction);
        Array.Clear(Prices);
        prices.CopyTo(Prices, 0);
    }

    /// <summary>Returns the sum of price times right side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double BeginPass()
    {
        rightSides.CopyTo(shortfalls, 0);
        (inBlock, termsVisited, floatsVisited) = ((-1, 0), 0, Flows.Rebate(Prices));
        var total = 0.0;
        for (var cut = 0; cut < Prices.Length; cut++)
            total += (double)Prices[cut] * rightSides[cut];
        return total;
    }

    /// <summary>
    /// One vector of a link's level costs less the cuts' rebates, from <paramref name="first"/> on. The next call
    /// overwrites it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float* NetCosts(int link, int first)
    {
        if (inBlock == (link, first))
            return block.Start;
        if (first + T.Count - 1 > steadyFrom[link])
            return NetCostsPastTables(link, first);
        var terms = termsOfLink[link];
        var levels = tables.Start + first;

        // Two sums hide the latency of adding.
        T even = default, odd = default;
        fixed (float* prices = Prices)
        {
            var index = 0;
            for (; index + 1 < terms.Length; index += 2)
            {
                even = T.MultiplyAdd(T.Load(levels + terms[index].Table), T.Of(prices[terms[index].Cut]), even);
                odd = T.MultiplyAdd(T.Load(levels + terms[index + 1].Table), T.Of(prices[terms[index + 1].Cut]), odd);
            }

            if (index < terms.Length)
                even = T.MultiplyAdd(T.Load(levels + terms[index].Table), T.Of(prices[terms[index].Cut]), even);
        }

        (T.Load(levels + costsOfLink[link]) - (even + odd)).Store(block.Start);
        (inBlock, termsVisited) = ((link, first), termsVisited + terms.Length + 4);
        return block.Start;
    }

    /// <summary>Counts a link's choice towards its cuts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(int link, int level)
    {
        var coefficients = tables.Start + Math.Min(level, steadyFrom[link]);
        foreach (var (cut, table) in termsOfLink[link])
            shortfalls[cut] -= coefficients[table];
        foreach (var (cut, term) in level > steadyFrom[link] ? longTerms[link] : [])
            shortfalls[cut] -= ChangePastTables(link, term, level);
        termsVisited += termsOfLink[link].Length;
    }

    /// <summary>Call this once every link has chosen and sent.</summary>
    public void EndPass() => floatsVisited += Flows.Count(shortfalls);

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

    /// <summary>
    /// A step must suit both kinds of term: it may move the costs of the cut's flows no faster than potentials move.
    /// </summary>
    private static double StepScale(FlowModel model, Cut cut, double unitPrice)
    {
        if (cut.PriceStep is { } own)
            return own;

        // Without flows nothing damps the swings of the prices.
        var byLevels = (model.Flows.Length == 0 ? StepShare / 3 : StepShare) * UnitCost(model, cut) / Math.Sqrt(Math.Max(1, cut.RightSide));
        var coefficient = cut.Terms.Select(term => Math.Abs(term.FlowCoefficient)).DefaultIfEmpty(0).Max();
        if (coefficient == 0)
            return byLevels;
        var amount = cut.Signs.Select((sign, flow) => Math.Abs(sign) * model.Amounts[flow]).Sum();
        var byFlows = amount > 0 ? unitPrice / (coefficient * coefficient * amount) : 0;
        return byLevels > 0 && byFlows > 0 ? 1 / (1 / byLevels + 1 / byFlows) : byLevels + byFlows;
    }

    /// <summary>What the cheapest link asks for one unit of the cut, where it gives the most.</summary>
    private static double UnitCost(FlowModel model, Cut cut) => cut.Terms
        .Where(term => term.LevelCoefficient(term.SteadyFrom) > 0)
        .Select(term => model.Stairs[term.Link].Cost(term.SteadyFrom) / term.LevelCoefficient(term.SteadyFrom))
        .Where(cost => cost > 0)
        .DefaultIfEmpty(0)
        .Min();

    private float ChangePastTables(int link, CutTerm term, int level) =>
        (float)(term.LevelCoefficient(level) - term.LevelCoefficient(steadyFrom[link]));

    private float* NetCostsPastTables(int link, int first)
    {
        var (stairs, steady, rebate) = (staircases[link], steadyFrom[link], 0f);
        for (var level = first; level < first + T.Count && level <= stairs.Top; level++)
        {
            if (level == first || level <= steady)
            {
                rebate = 0;
                foreach (var (cut, table) in termsOfLink[link])
                    rebate += Prices[cut] * tables.Start[table + Math.Min(level, steady)];
                termsVisited += termsOfLink[link].Length;
            }

            block.Start[level - first] = (float)stairs.Cost(level) - rebate;
            foreach (var (cut, term) in level > steady ? longTerms[link] : [])
                block.Start[level - first] -= Prices[cut] * ChangePastTables(link, term, level);
        }

        (inBlock, termsVisited) = ((link, first), termsVisited + T.Count);
        return block.Start;
    }
}
