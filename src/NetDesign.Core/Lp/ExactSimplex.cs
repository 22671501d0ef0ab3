using System.Runtime.InteropServices;

namespace NetDesign.Lp;

/// <summary>
/// The primal simplex method in exact fractions, for equations whose coefficients are mostly 1 or -1 and whose variables are not
/// negative. It has no tolerance, so no mix of magnitudes misleads it, and it is far slower than floating point.
/// </summary>
/// <param name="mayGoOn">Hears of work as it is done, in microseconds, and ends the solve by returning false.</param>
internal sealed class ExactSimplex(Func<double, bool> mayGoOn)
{
    /// <summary>After this many pivots in a row that gain nothing, Bland's rule takes over, which cannot cycle.</summary>
    private const int MostStalls = 30;

    private const double OperationWork = 0.15, LookUpWork = 0.01;

    private readonly List<Column> columns = [];
    private readonly List<Row> rows = [];

    /// <summary>
    /// The right sides times the duals. After a solve no column's reduced cost is negative, so this is a lower bound.
    /// </summary>
    public Rational Objective => rows.Aggregate(default(Rational), (sum, row) => sum + row.RightSide * row.Dual);

    public Rational Dual(int row) => rows[row].Dual;

    public Rational Value(int column) => columns[column].Value;

    /// <summary>
    /// Adds an equation that no column so far is in, with a slack of its own. The right side must not be negative.
    /// </summary>
    public int AddRow(Rational rightSide, Rational slackCost = default)
    {
        var row = rows.Count;
        var slack = AddColumn(slackCost, [row], []);
        columns[slack].Value = rightSide;
        rows.Add(new Row(rightSide) { Dual = slackCost, Basic = slack, Inverse = { [row] = 1 } });
        return row;
    }

    /// <summary>
    /// Adds a column with a 1 in the rows of <paramref name="plus"/>, a -1 in those of <paramref name="minus"/>, and any
    /// <paramref name="others"/>.
    /// </summary>
    public int AddColumn(Rational cost, int[] plus, int[] minus, params (int Row, Rational Coefficient)[] others)
    {
        columns.Add(new Column(cost, plus, minus, others));
        return columns.Count - 1;
    }

    /// <summary>
    /// Goes on from the last basis to an optimal one. Returns false if it was stopped. The LP must be bounded.
    /// </summary>
    public bool Solve()
    {
        for (int next = 0, unimproving = 0, stalls = 0; unimproving < columns.Count;)
        {
            var column = columns[next];
            var reduced = column.Cost;
            foreach (var row in column.Plus)
                reduced -= rows[row].Dual;
            foreach (var row in column.Minus)
                reduced += rows[row].Dual;
            foreach (var (row, coefficient) in column.Others)
                reduced -= coefficient * rows[row].Dual;
            var work = OperationWork * (column.Plus.Length + column.Minus.Length + 2 * column.Others.Length);
            if (reduced.Sign < 0)
            {
                work += Pivot(next, reduced);
                (stalls, unimproving) = (column.Value.Sign == 0 ? stalls + 1 : 0, 0);
            }
            else
            {
                unimproving++;
            }

            next = reduced.Sign < 0 && stalls > MostStalls ? 0 : (next + 1) % columns.Count;
            if (!mayGoOn(work))
                return false;
        }

        return true;
    }

    private static void Add(Dictionary<int, Rational> vector, int index, Rational term)
    {
        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(vector, index, out _);
        if ((entry += term).Sign == 0)
            vector.Remove(index);
    }

    /// <summary>Takes a column into the basis, and returns the work.</summary>
    private double Pivot(int entering, Rational reduced)
    {
        var (direction, operations) = (new Dictionary<int, Rational>(), 0);
        foreach (var (own, negate) in new[] { (columns[entering].Plus, false), (columns[entering].Minus, true) })
        {
            foreach (var (place, entry) in own.SelectMany(row => rows[row].Inverse))
            {
                Add(direction, place, negate ? -entry : entry);
                operations++;
            }
        }

        foreach (var (row, coefficient) in columns[entering].Others)
        {
            foreach (var (place, entry) in rows[row].Inverse)
                Add(direction, place, coefficient * entry);
            operations += 2 * rows[row].Inverse.Count;
        }

        var (step, leaving, pivotPlace) = direction.Where(entry => entry.Value.Sign > 0)
            .Min(entry => (Value(rows[entry.Key].Basic) / entry.Value, rows[entry.Key].Basic, entry.Key));
        foreach (var (place, entry) in direction)
            columns[rows[place].Basic].Value -= step * entry;
        (columns[leaving].Value, columns[entering].Value, rows[pivotPlace].Basic) = (default, step, entering);
        direction.Remove(pivotPlace, out var pivot);
        foreach (var row in rows)
        {
            if (!row.Inverse.TryGetValue(pivotPlace, out var old))
                continue;
            var factor = row.Inverse[pivotPlace] = old / pivot;
            row.Dual += reduced * factor;
            foreach (var (place, entry) in direction)
                Add(row.Inverse, place, -factor * entry);
            operations += 3 + 2 * direction.Count;
        }

        return OperationWork * (operations + 4 * direction.Count) + LookUpWork * rows.Count;
    }

    private sealed record Column(Rational Cost, int[] Plus, int[] Minus, (int Row, Rational Coefficient)[] Others)
    {
        public Rational Value { get; set; }
    }

    /// <summary>An equation, and the place in the basis that has its number.</summary>
    private sealed record Row(Rational RightSide)
    {
        public Rational Dual { get; set; }

        /// <summary>The column at this place in the basis.</summary>
        public int Basic { get; set; }

        /// <summary>This equation's column of the inverse of the basis, by place, without its zeros.</summary>
        public Dictionary<int, Rational> Inverse { get; } = [];
    }
}
