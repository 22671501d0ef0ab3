using NetDesign.Lp;

namespace NetDesign.Tests.Lp;

/// <summary>Makes the same random changes to an LP and to a dense copy. Zero stays feasible and columns bounded.</summary>
internal sealed class MirroredLp(ILinearProgram lp, Random random) : IDisposable
{
    private const double Slack = 1e-5;
    private readonly List<(double Lower, double Upper)> rows = [];
    private readonly List<(double Cost, double Lower, double Upper, List<double> Entries)> columns = [];
    private object basis;

    public ILinearProgram Lp => lp;

    public void ChangeSomething()
    {
        var (row, column) = (random.Next(rows.Count), random.Next(columns.Count));
        switch (random.Next(14))
        {
            case 0 or 1:
                rows.Add(RowBounds());
                columns.ForEach(other => other.Entries.Add(Coefficient()));
                lp.AddRow(
                    rows[^1].Lower, rows[^1].Upper, [.. Enumerable.Range(0, columns.Count)], [.. columns.Select(other => other.Entries[^1])]);
                break;
            case 2 or 3 or 4:
                columns.Add((random.Next(-9, 5), -random.Next(2), random.Next(4), [.. rows.Select(_ => Coefficient())]));
                lp.AddColumn(
                    columns[^1].Cost, columns[^1].Lower, columns[^1].Upper, [.. Enumerable.Range(0, rows.Count)], [.. columns[^1].Entries]);
                break;
            case 5 when rows.Count > 0 && columns.Count > 0:
                rows.RemoveAt(row);
                columns.RemoveAt(column);
                columns.ForEach(other => other.Entries.RemoveAt(row));
                lp.Remove([row], [column]);
                basis = null;
                break;
            case 6 when columns.Count > 0:
                columns[column] = columns[column] with { Cost = random.Next(-9, 5) };
                lp.SetCost(column, columns[column].Cost);
                break;
            case 7 or 8 or 9 when columns.Count > 0:
                columns[column] = columns[column] with { Lower = -random.Next(2), Upper = random.Next(4) };
                lp.SetColumnBounds(column, columns[column].Lower, columns[column].Upper);
                break;
            case 10 or 11 when rows.Count > 0:
                rows[row] = RowBounds();
                lp.SetRowBounds(row, rows[row].Lower, rows[row].Upper);
                break;
            case 12:
                basis = lp.SaveBasis();
                break;
            case 13:
                lp.RestoreBasis(basis);
                break;
        }
    }

    /// <summary>The values are feasible, and cost what the duals prove to be the least.</summary>
    public void AssertOptimal()
    {
        var (values, duals) = (lp.Values.ToArray(), lp.Duals.ToArray());
        Assert.Equal((columns.Count, rows.Count), (values.Length, duals.Length));
        double cost = 0, bound = 0;
        foreach (var (index, (lower, upper)) in rows.Index())
        {
            var activity = columns.Zip(values, (column, value) => column.Entries[index] * value).Sum();
            Assert.Equal(activity, lp.Activities[index], Slack);
            Assert.InRange(activity, lower - Slack, upper + Slack);
            bound += Math.Abs(duals[index]) < 1e-9 ? 0 : duals[index] * (duals[index] > 0 ? lower : upper);
        }

        foreach (var (index, column) in columns.Index())
        {
            var reducedCost = column.Cost - column.Entries.Zip(duals, (entry, dual) => entry * dual).Sum();
            Assert.Equal(reducedCost, lp.ReducedCosts[index], Slack);
            Assert.InRange(values[index], column.Lower - Slack, column.Upper + Slack);
            cost += column.Cost * values[index];
            bound += reducedCost * (reducedCost > 0 ? column.Lower : column.Upper);
        }

        Assert.Equal(cost, lp.Objective, Slack);
        Assert.Equal(cost, bound, 10 * Slack);
    }

    public void Dispose() => lp.Dispose();

    private double Coefficient() => random.Next(3) == 0 ? random.Next(-6, 7) / 2.0 : 0;

    private (double Lower, double Upper) RowBounds() =>
        (random.Next(3) == 0 ? double.NegativeInfinity : -random.Next(3), random.Next(4) == 0 ? double.PositiveInfinity : random.Next(3));
}
