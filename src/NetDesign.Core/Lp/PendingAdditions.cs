using static System.Runtime.InteropServices.CollectionsMarshal;
using static NetDesign.Lp.ClpNative;

namespace NetDesign.Lp;

/// <summary>Rows and columns that Clp has not seen yet. It copies the whole model at each addition, so they go in together.</summary>
internal sealed class PendingAdditions
{
    private readonly List<int> columnStarts = [0];
    private readonly List<int> columnRows = [];
    private readonly List<double> columnCoefficients = [];
    private readonly List<(int Row, int Column, double Coefficient)> rowEntries = [];
    private readonly List<int> rowStarts = [];
    private readonly List<int> rowColumns = [];
    private readonly List<double> rowCoefficients = [];

    public List<double> Costs { get; } = [];

    public List<double> ColumnLower { get; } = [];

    public List<double> ColumnUpper { get; } = [];

    public List<double> RowLower { get; } = [];

    public List<double> RowUpper { get; } = [];

    public void AddRow(double lower, double upper, ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients)
    {
        for (var entry = 0; entry < columns.Length; entry++)
        {
            if (coefficients[entry] != 0)
                rowEntries.Add((RowLower.Count, columns[entry], coefficients[entry]));
        }

        RowLower.Add(lower);
        RowUpper.Add(upper);
    }

    /// <summary>Columns go in before rows, so an entry in a row that is itself pending travels with that row.</summary>
    public void AddColumn(
        int column, int loadedRows, double cost, double lower, double upper, ReadOnlySpan<int> rows, ReadOnlySpan<double> coefficients)
    {
        for (var entry = 0; entry < rows.Length; entry++)
        {
            if (coefficients[entry] == 0)
                continue;
            if (rows[entry] >= loadedRows)
            {
                rowEntries.Add((rows[entry] - loadedRows, column, coefficients[entry]));
                continue;
            }

            columnRows.Add(rows[entry]);
            columnCoefficients.Add(coefficients[entry]);
        }

        columnStarts.Add(columnRows.Count);
        Costs.Add(cost);
        ColumnLower.Add(lower);
        ColumnUpper.Add(upper);
    }

    public void MoveInto(nint model)
    {
        if (Costs.Count > 0)
            MoveColumns(model);
        if (RowLower.Count > 0)
            MoveRows(model);
    }

    private void MoveColumns(nint model)
    {
        Clp_addColumns(
            model, Costs.Count, AsSpan(ColumnLower), AsSpan(ColumnUpper), AsSpan(Costs),
            AsSpan(columnStarts), AsSpan(columnRows), AsSpan(columnCoefficients));
        Costs.Clear();
        ColumnLower.Clear();
        ColumnUpper.Clear();
        SetCount(columnStarts, 1);
        columnRows.Clear();
        columnCoefficients.Clear();
    }

    private void MoveRows(nint model)
    {
        // A counting sort by row. Each start begins at its row's end and walks back as the row is filled.
        SetCount(rowStarts, RowLower.Count + 1);
        SetCount(rowColumns, rowEntries.Count);
        SetCount(rowCoefficients, rowEntries.Count);
        var starts = AsSpan(rowStarts);
        starts.Clear();
        foreach (var entry in rowEntries)
            starts[entry.Row]++;
        for (var row = 1; row < starts.Length; row++)
            starts[row] += starts[row - 1];
        foreach (var (row, column, coefficient) in rowEntries)
        {
            var place = --starts[row];
            (rowColumns[place], rowCoefficients[place]) = (column, coefficient);
        }

        Clp_addRows(model, RowLower.Count, AsSpan(RowLower), AsSpan(RowUpper), starts, AsSpan(rowColumns), AsSpan(rowCoefficients));
        RowLower.Clear();
        RowUpper.Clear();
        rowEntries.Clear();
    }
}
