using NetDesign.Lp;
using NetDesign.Relaxation.Cuts;
using NetDesign.Relaxation.Master;

namespace NetDesign.Relaxation.Capacity;

/// <summary>
/// An LP over levels alone: the shares of each link's levels sum to 1, one more variable is the cost of flow, and the
/// rows are all cuts of a pool. Its size does not grow with the number of scenarios or commodities. Every cut has a
/// coefficient for every level of its links, which makes the LP too dense for a general engine; but only a few cuts
/// bind at a time, so this dual simplex inverts those alone (see <see cref="LevelBasis"/>). Its prices prove nothing
/// until they are certified. Its basis and tables name levels by their places among the <see cref="LevelColumns"/>.
/// </summary>
internal sealed class CapacityMaster
{
    /// <summary>A share or a rate of change below this counts as zero.</summary>
    private const double Negligible = 1e-9;

    /// <summary>While coarse, a cut may be violated by this many modules, and a share lie half as far out of range.</summary>
    private const double CoarseTolerance = 0.04;

    /// <summary>
    /// As shares of the LP's value: how far a step may push a value below its link's best, and how far a start may.
    /// </summary>
    private const double ValueTolerance = 1e-13, StartTolerance = 1e-10;

    private const int PivotsPerInversion = 100;

    /// <summary>No solve takes more work, so that a job on a large network ends.</summary>
    private const double MostWork = 3e6;

    private readonly CutPool pool;
    private readonly WorkMeter meter;
    private readonly LevelBasis basis;
    private readonly LevelColumns columns;
    private readonly LevelValues.Overtaking[] next;
    private readonly List<DenseRow> shortlist = [];
    private readonly FractionalPoint scanned;
    private readonly int flowLink;
    private readonly double flowUnit;
    private double[] prices = new double[16], direction = new double[16];
    private LevelValues values;
    private Domain? domain;
    private SavedBasis? current;
    private DenseRow? entering;
    private int pivots;

    /// <param name="model">The links and their levels.</param>
    /// <param name="pool">The rows.</param>
    /// <param name="flowUnit">A typical cost of flow, by which its variable is scaled.</param>
    /// <param name="meter">Counts the work.</param>
    public CapacityMaster(FlowModel model, CutPool pool, double flowUnit, WorkMeter meter)
    {
        (this.pool, this.meter, flowLink, this.flowUnit) = (pool, meter, model.Links.Length, flowUnit);
        (basis, columns) = (new LevelBasis(flowLink + 1), new LevelColumns(model.Stairs));
        (values, scanned) = (new LevelValues(columns.Stairs, flowUnit), new FractionalPoint(model));
        next = new LevelValues.Overtaking[flowLink + 1];
    }

    /// <summary>A basis whose prices suit every domain, for starting where no other does.</summary>
    public KeptBasis<Cut>? Root { get; private set; }

    /// <summary>Whether slight violations are let through, which saves many pivots that hardly raise the bound.</summary>
    public bool IsCoarse { get => pool.Tolerance > 0; set => pool.Tolerance = value ? CoarseTolerance : 0; }

    /// <summary>The dual value of the basis, without what every design pays. It only rises in a solve.</summary>
    public double Value { get; private set; }

    public void KeepAsRoot() => Root = Describe(cut => cut);

    /// <summary>A saved basis names its cuts by number, so that it does not keep alive those that the pool has dropped.</summary>
    public SavedBasis SaveBasis() => current ??= new SavedBasis(this, Describe(pool.NumberOf), 4 * flowLink + 16 * basis.Size);

    /// <summary>Starts on a domain from a basis of a wider one; or else from the root's; or else with no cut binding.</summary>
    public void Start(Domain allowed, SavedBasis? saved)
    {
        var own = saved?.Layout == this ? (KeptBasis<long>)saved.Statuses! : null;
        if (columns.Cover(allowed, new BasicLevels?[] { own, Root }.OfType<BasicLevels>()))
        {
            (values, current) = (new LevelValues(columns.Stairs, flowUnit), null);
            meter.Add(0.02 * columns.Stairs.Sum(stairs => stairs.Top));
        }

        domain = columns.Places(allowed);
        var isLoaded = own is not null && (saved == current ? Load(null) : Restore(own, pool.Find));
        if (!isLoaded)
            Restart();
    }

    /// <summary>
    /// Pivots until no cut of the pool is violated. It is stopped by reaching the cutoff or a limit, or by
    /// cancellation.
    /// </summary>
    public LpStatus Solve(double cutoff, int mostPivots)
    {
        var workLimit = meter.Spent + MostWork;
        shortlist.Clear();
        for (var (count, restarts) = (0, 0); ; count++)
        {
            // Where rounding errors have spoilt the basis, the solve starts again from one that is known to be good.
            if (!double.IsFinite(Value) || (pivots >= PivotsPerInversion + basis.Size / 2 && !Load(basis.Save())))
            {
                Restart();
                if (++restarts > 2)
                    return LpStatus.Failed;
            }

            basis.UpdateShares();
            if (Value >= cutoff || count == mostPivots || meter.Spent > workLimit || meter.IsCancelled)
                return LpStatus.Stopped;
            var (leaving, shortfall) = ChooseDirection();
            if (shortfall == 0)
                return LpStatus.Optimal;
            (current, pivots) = (null, pivots + 1);
            var before = values.Steps;
            var moved = Pivot(leaving, shortfall);
            meter.Add(3 + 0.0006 * (values.Steps - before) + 0.002 * basis.Size * basis.Size + 0.03 * flowLink);
            if (!moved)
                return LpStatus.Infeasible;
        }
    }

    /// <summary>
    /// The duals. Those of the cuts on flow cost are scaled down if together they would count that cost more than once.
    /// </summary>
    public void ReadPrices(CutPrices cutPrices)
    {
        var counted = basis.Binding.Zip(prices, (row, price) => Math.Max(0, price) * row.Scale * row.Cut.FlowCostCoefficient).Sum();
        var share = 1 / Math.Max(1, counted * (1 + (basis.Size + 12) * Tolerances.Roundoff));
        cutPrices.Clear();
        foreach (var (index, row) in basis.Binding.Index())
        {
            cutPrices.Add(row.Cut, prices[index] * row.Scale * (row.Cut.FlowCostCoefficient > 0 ? share : 1));
            pool.Touch(row.Cut);
        }
    }

    /// <summary>After an infeasible solve, the direction in which the prices could rise without end.</summary>
    public void ReadRay(CutPrices cutPrices)
    {
        cutPrices.Clear();
        foreach (var (row, rate) in basis.Binding.Zip(direction).Concat(entering is null ? [] : [(entering, 1.0)]))
            cutPrices.Add(row.Cut, row.Cut.FlowCostCoefficient > 0 ? 0 : rate * row.Scale);
    }

    /// <summary>The solution. If the solve was stopped, shares are first moved into their range.</summary>
    public void ReadPoint(FractionalPoint point)
    {
        ReadBasicSolution(scanned);
        point.Clear();
        (point.FlowCost, point.Binding) = (Math.Max(0, scanned.FlowCost), basis.Binding.ConvertAll(row => row.Cut));
        foreach (var (link, levels) in scanned.Levels.Index())
        {
            var total = levels.Sum(each => Math.Max(0, each.Share));
            var (lowest, highest) = (columns.Level(link, values.Lowest[link]), columns.Level(link, values.Highest[link]));
            foreach (var (level, _, share) in levels)
                point.AddLevel(link, Math.Clamp(level, lowest, highest), Math.Max(0, share) / total);
        }
    }

    private FractionalPoint ReadBasicSolution(FractionalPoint point)
    {
        point.Clear();
        point.FlowCost = basis.Keys[flowLink] * flowUnit * basis.KeyShares[flowLink];
        for (var link = 0; link < flowLink; link++)
            point.AddLevel(link, columns.Level(link, basis.Keys[link]), basis.KeyShares[link]);
        foreach (var (extra, (link, level)) in basis.Extras.Index())
        {
            if (link < flowLink)
                point.AddLevel(link, columns.Level(link, level), basis.Shares[extra]);
            else
                point.FlowCost += level * flowUnit * basis.Shares[extra];
        }

        return point;
    }

    private DenseRow RowOf(Cut cut) => new(cut, columns, flowUnit);

    private KeptBasis<TName> Describe<TName>(Func<Cut, TName> name) => new(
        [.. basis.Keys.Select((place, link) => columns.Level(link, place))],
        [.. basis.Extras.Select(extra => (extra.Link, columns.Level(extra.Link, extra.Level)))],
        [.. basis.Binding.Select(row => name(row.Cut))]);

    private bool Restore<TName>(KeptBasis<TName> saved, Func<TName, Cut?> find) =>
        Array.TrueForAll(saved.Cuts, name => find(name) is not null) && Load(new LevelBasis.Snapshot(
            [.. saved.Keys.Select((level, link) => columns.Place(link, level))],
            [.. saved.Extras.Select(extra => (extra.Link, columns.Place(extra.Link, extra.Level)))],
            [.. saved.Cuts.Select(name => RowOf(find(name)!))]));

    private void Restart()
    {
        if (Root is null || !Restore(Root, cut => cut))
            Load(new LevelBasis.Snapshot(new int[flowLink + 1], [], []));
    }

    /// <summary>
    /// Takes a basis, or keeps the present one, and works out its prices. False if some allowed level beats a basic
    /// one.
    /// </summary>
    private bool Load(LevelBasis.Snapshot? snapshot)
    {
        var before = values.Steps;
        (current, pivots) = (null, snapshot is null ? pivots : 0);
        if (snapshot is not null && !basis.Load(snapshot))
            return false;
        MakeRoom();
        basis.Express(
            extra => values.Cost(extra.Link, extra.Level) - values.Cost(extra.Link, basis.Keys[extra.Link]), prices);
        values.Reset(domain!, basis.Binding, prices);
        meter.Add(5 + 0.001 * (values.Steps - before) + (snapshot is null ? 0 : 0.0003 * Math.Pow(basis.Size + 10, 3)));
        var worst = 0.0;
        Value = 0;
        for (var link = 0; link <= flowLink; link++)
        {
            if (basis.ExtrasOn(link) == 0 && link != flowLink)
                basis.SetKey(link, values.Best(link));
            var keyValue = KeyValue(link);
            (Value, worst) = (Value + keyValue, Math.Max(worst, keyValue - values.Value(link, values.Best(link))));
        }

        for (var row = 0; row < basis.Size; row++)
            Value += prices[row] * basis.Binding[row].RightSide;
        return worst <= (IsCoarse ? 1e3 : 1) * StartTolerance * Math.Abs(Value) || basis.Size == 0;
    }

    /// <summary>
    /// A key that the domain excludes has no place in the tables, so its value is worked out from the prices.
    /// </summary>
    private double KeyValue(int link) => values.Allows(link, basis.Keys[link])
        ? values.Value(link, basis.Keys[link])
        : values.Cost(link, basis.Keys[link]) - AtKey(link, prices);

    private double AtKey(int link, double[] weights)
    {
        var sum = 0.0;
        for (var row = 0; row < basis.Size; row++)
            sum += weights[row] * basis.Binding[row].At(link, basis.Keys[link]);
        return sum;
    }

    /// <summary>
    /// Chooses what to mend, by the steepest edge: a share out of range, or a violated cut, which is then
    /// <see cref="entering"/>. Sets the direction of the prices, and returns the extra that must leave, if any, and the
    /// slope of the LP's value.
    /// </summary>
    private (int Leaving, double Shortfall) ChooseDirection()
    {
        var (leaving, key, score) = (-1, -1, 0.0);
        for (var extra = 0; extra < basis.Size; extra++)
        {
            var (link, level) = basis.Extras[extra];
            var own = Excess(link, level, basis.Shares[extra]);
            var keys = link == flowLink ? 0 : Excess(link, basis.Keys[link], basis.KeyShares[link]);
            var excess = Math.Max(own, keys);
            if (excess <= (IsCoarse ? CoarseTolerance / 2 : Negligible))
                continue;
            var steepness = excess * excess / DenseVectors.Dot(basis.InverseRow(extra), basis.InverseRow(extra));

            // An excess that a negligible change of the cuts would remove may be too slight for any pivot to mend.
            if (steepness > Math.Max(score, 100 * Negligible * Negligible))
                (leaving, key, score) = (extra, keys > own ? link : -1, steepness);
        }

        (entering, var violation) = MostViolated(mayScan: leaving < 0);
        if (entering is { } cut)
        {
            basis.Express(extra => -basis.Entry(cut, extra), direction);
            if (violation * violation / (1 + DenseVectors.Dot(direction.AsSpan(0, basis.Size), direction)) >= score)
                return (-1, violation);
            entering = null;
        }

        if (leaving < 0)
            return (-1, 0);
        leaving = key < 0 ? leaving : basis.DemoteKey(key);
        var share = basis.Shares[leaving];
        direction.AsSpan().Clear();
        DenseVectors.AddMultiple(direction.AsSpan(0, basis.Size), Math.Sign(share), basis.InverseRow(leaving));
        return (leaving, Math.Abs(share));

        double Excess(int link, int level, double share) => values.Allows(link, level) ? -share : Math.Abs(share);
    }

    /// <summary>The pool is scanned only when the few cuts from its last scan are all satisfied.</summary>
    private (DenseRow? Cut, double Violation) MostViolated(bool mayScan)
    {
        var (best, deepest) = ((Cut: (DenseRow?)null, Violation: 0.0), 0.0);
        for (var index = shortlist.Count - 1; index >= 0; index--)
        {
            var (row, violation) = (shortlist[index], basis.Violation(shortlist[index]));
            var depth = row.Cut.Depth(violation / row.Scale);
            if (violation <= row.Scale * pool.ToleranceOf(row.Cut) || IsBinding(row.Cut))
                shortlist.RemoveAt(index);
            else if (depth > deepest)
                (best, deepest) = ((row, violation), depth);
        }

        meter.Add(0.005 * shortlist.Count * (flowLink + basis.Size));
        if (best.Cut is not null || !mayScan)
            return best;
        var violated = pool.Measure(ReadBasicSolution(scanned)).Violated();
        shortlist.AddRange(violated.Where(cut => !IsBinding(cut)).Take(8).Select(RowOf));
        return MostViolated(mayScan: false);
    }

    private bool IsBinding(Cut cut) => basis.Binding.Exists(row => row.Cut == cut);

    /// <summary>
    /// Moves the prices until a binding cut's price reaches zero, or another level of a link becomes as good as its
    /// basic ones. A link with one basic level just moves its key there, and the step goes on while the LP's value
    /// still rises.
    /// </summary>
    private bool Pivot(int leaving, double shortfall)
    {
        var (tolerance, leastGain) = (ValueTolerance * Math.Abs(Value) + double.Epsilon, Negligible * SetSlopes());
        var (row, rowRank) = (-1, double.PositiveInfinity);
        for (var index = 0; index < basis.Size; index++)
        {
            if (direction[index] < -leastGain && (Math.Max(0, prices[index]) + tolerance) / -direction[index] is var rank
                && rank < rowRank)
                (row, rowRank) = (index, rank);
        }

        foreach (var link in values.Sloped)
            FindNext(link);
        var (slope, step) = (shortfall, 0.0);
        while (true)
        {
            var link = -1;
            foreach (var other in values.Sloped)
                link = next[other].Rank < (link < 0 ? rowRank : next[link].Rank) ? other : link;
            if (link < 0 && row < 0)
                return false;
            var reached = Math.Max(step, link < 0 ? prices[row] / -direction[row] : next[link].Step);
            (Value, step) = (Value + slope * (reached - step), reached);
            var hasOneLevel = link >= 0 && link != flowLink
                && basis.ExtrasOn(link) == (leaving >= 0 && basis.Extras[leaving].Link == link ? 1 : 0);
            if (!hasOneLevel || (slope -= next[link].Gain) <= Negligible)
            {
                Exchange(leaving, step, row, link < 0 ? null : (link, next[link].Level));
                return true;
            }

            basis.SetKey(link, next[link].Level);
            FindNext(link);
        }

        void FindNext(int link)
        {
            var key = basis.Keys[link];
            var slopeAtKey = values.Allows(link, key)
                ? values.Slope(link, key)
                : AtKey(link, direction) + (entering?.At(link, key) ?? 0);
            next[link] = values.Next(link, KeyValue(link), slopeAtKey, tolerance, leastGain);
        }
    }

    /// <summary>Returns the size of the direction's largest entry.</summary>
    private double SetSlopes()
    {
        var largest = entering is null ? 0 : 1.0;
        for (var row = 0; row < basis.Size; row++)
            largest = Math.Max(largest, Math.Abs(direction[row]));
        values.BeginDirection();
        for (var row = 0; row < basis.Size; row++)
        {
            if (Math.Abs(direction[row]) > Tolerances.Rounding * largest)
                values.AddToDirection(basis.Binding[row], direction[row]);
        }

        if (entering is not null)
            values.AddToDirection(entering, 1);
        return largest;
    }

    /// <summary>
    /// Takes the step, and changes the basis. Without a level to enter, the cut in <paramref name="row"/> stops
    /// binding.
    /// </summary>
    private void Exchange(int leaving, double step, int row, (int Link, int Level)? level)
    {
        values.Move(step);
        DenseVectors.AddMultiple(prices.AsSpan(0, basis.Size), step, direction);
        foreach (ref var weight in direction.AsSpan(0, basis.Size))
            weight = -weight;
        switch (entering, level)
        {
            case ({ } cut, { } basic):
                prices[basis.Size] = step;
                basis.Grow(cut, direction, basic);
                MakeRoom();
                break;
            case ({ } cut, null):
                prices[row] = step;
                basis.ReplaceCut(row, cut, direction);
                break;
            case (null, { } basic):
                basis.ReplaceExtra(leaving, basic);
                break;
            default:
                prices[row] = prices[basis.Size - 1];
                basis.Shrink(row, leaving);
                break;
        }

        // An excluded key stays only while it has extras to give its share to.
        for (var link = 0; link < flowLink; link++)
        {
            if (basis.ExtrasOn(link) > 0 || values.Allows(link, basis.Keys[link]))
                continue;
            Value -= KeyValue(link);
            basis.SetKey(link, values.Best(link));
            Value += KeyValue(link);
        }
    }

    private void MakeRoom()
    {
        if (prices.Length > basis.Size)
            return;
        Array.Resize(ref prices, 2 * basis.Size);
        Array.Resize(ref direction, 2 * basis.Size);
    }

    /// <summary>A basis that does not depend on the columns of the moment: levels, and some name for each binding cut.</summary>
    internal sealed record KeptBasis<TName>(int[] Keys, (int Link, int Level)[] Extras, TName[] Cuts) : BasicLevels(Keys, Extras);
}
