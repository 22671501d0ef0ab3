namespace NetDesign.Relaxation.Capacity;

/// <summary>
/// The inverse of a small square matrix that gains, loses and swaps rows and columns. Row j of the inverse belongs to
/// column j of the matrix. Each change takes time in the square of the size.
/// </summary>
internal sealed class DenseInverse
{
    private const double Singular = 1e-11;

    private readonly List<double[]> rows = [];
    private int room = 16;

    public int Size { get; private set; }

    public Span<double> this[int row] => rows[row].AsSpan(0, Size);

    /// <summary>
    /// Inverts by Gauss-Jordan elimination with row pivoting. Returns false if the matrix is as good as singular.
    /// </summary>
    public bool Reset(int size, Func<int, int, double> entry)
    {
        Resize(size);
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
                rows[row][column] = entry(row, column);
        }

        var swaps = new int[size];
        for (var step = 0; step < size; step++)
        {
            var best = step;
            for (var row = step + 1; row < size; row++)
                best = Math.Abs(rows[row][step]) > Math.Abs(rows[best][step]) ? row : best;
            (swaps[step], rows[step], rows[best]) = (best, rows[best], rows[step]);
            var pivot = rows[step][step];
            if (!(Math.Abs(pivot) > Singular))
                return false;
            rows[step][step] = 1;
            Scale(step, 1 / pivot);
            for (var row = 0; row < size; row++)
            {
                if (row == step || rows[row][step] is not (not 0 and var factor))
                    continue;
                rows[row][step] = 0;
                Add(row, -factor, this[step]);
            }
        }

        for (var step = size - 1; step >= 0; step--)
        {
            for (var row = 0; swaps[step] != step && row < size; row++)
                (rows[row][step], rows[row][swaps[step]]) = (rows[row][swaps[step]], rows[row][step]);
        }

        return true;
    }

    /// <summary>The inverse times a column.</summary>
    public void Solve(ReadOnlySpan<double> column, Span<double> result)
    {
        for (var row = 0; row < Size; row++)
            result[row] = DenseVectors.Dot(this[row], column);
    }

    /// <summary>A row times the inverse.</summary>
    public void SolveLeft(ReadOnlySpan<double> row, Span<double> result)
    {
        result[..Size].Clear();
        for (var index = 0; index < Size; index++)
        {
            if (row[index] != 0)
                DenseVectors.AddMultiple(result[..Size], row[index], rows[index]);
        }
    }

    /// <summary>
    /// Adds a last row and column to the matrix, given as solved, with the pivot that elimination leaves in their
    /// corner.
    /// </summary>
    public void Grow(ReadOnlySpan<double> solvedRow, ReadOnlySpan<double> solvedColumn, double pivot)
    {
        var last = Size;
        Resize(last + 1);
        for (var index = 0; index < last; index++)
            (rows[last][index], rows[index][last]) = (-solvedRow[index] / pivot, 0);
        rows[last][last] = 1 / pivot;
        for (var row = 0; row < last; row++)
            Add(row, -solvedColumn[row], this[last]);
    }

    public void ReplaceRow(int index, ReadOnlySpan<double> solvedRow)
    {
        for (var row = 0; row < Size; row++)
        {
            var factor = rows[row][index] / solvedRow[index];
            Add(row, -factor, solvedRow);
            rows[row][index] = factor;
        }
    }

    public void ReplaceColumn(int index, ReadOnlySpan<double> solvedColumn)
    {
        Scale(index, 1 / solvedColumn[index]);
        for (var row = 0; row < Size; row++)
            Add(row, row == index ? 0 : -solvedColumn[row], this[index]);
    }

    /// <summary>Removes a row and a column of the matrix. The last row and the last column take their places.</summary>
    public void Shrink(int matrixRow, int matrixColumn)
    {
        for (var row = 0; row < Size; row++)
            Add(row, row == matrixColumn ? 0 : -rows[row][matrixRow] / rows[matrixColumn][matrixRow], this[matrixColumn]);
        Size--;
        (rows[matrixColumn], rows[Size]) = (rows[Size], rows[matrixColumn]);
        for (var row = 0; row < Size; row++)
            rows[row][matrixRow] = rows[row][Size];
    }

    public void Add(int row, double factor, ReadOnlySpan<double> source)
    {
        if (factor != 0)
            DenseVectors.AddMultiple(this[row], factor, source);
    }

    public void Scale(int row, double factor)
    {
        foreach (ref var entry in this[row])
            entry *= factor;
    }

    private void Resize(int size)
    {
        Size = size;
        if (size > room)
        {
            room = 2 * size;
            for (var row = 0; row < rows.Count; row++)
                rows[row] = [.. rows[row], .. new double[room - rows[row].Length]];
        }

        while (rows.Count < size)
            rows.Add(new double[room]);
    }
}
