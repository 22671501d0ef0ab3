namespace NetDesign.Lp;

internal enum LpStatus
{
    Optimal,
    Infeasible,

    /// <summary>The iteration limit or a cancellation ended the solve. Values and duals may be anything finite.</summary>
    Stopped,

    /// <summary>The engine gave up, even from a fresh basis.</summary>
    Failed,
}

/// <summary>The simplex variant that suits the last change: primal after new columns or costs, dual after new rows or bounds.</summary>
internal enum Simplex
{
    Primal,
    Dual,
}

/// <summary>
/// A minimisation LP that is changed and solved again many times, by one thread. A column's reduced cost is its cost
/// less the sum of coefficient times dual. Infinite bounds are allowed.
/// </summary>
internal interface ILinearProgram : IDisposable
{
    int RowCount { get; }

    int ColumnCount { get; }

    /// <summary>The simplex iterations of the last solve.</summary>
    int Iterations { get; }

    /// <summary>Like the values, activities and duals, that of the last solve, and valid until the next change.</summary>
    double Objective { get; }

    ReadOnlySpan<double> Values { get; }

    ReadOnlySpan<double> Activities { get; }

    ReadOnlySpan<double> Duals { get; }

    ReadOnlySpan<double> ReducedCosts { get; }

    /// <summary>Adds a row, basic, and returns its index. Adding rows and columns one by one in any order is cheap.</summary>
    int AddRow(double lower, double upper, ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients);

    /// <summary>Adds a column, at its lower bound, and returns its index.</summary>
    int AddColumn(double cost, double lower, double upper, ReadOnlySpan<int> rows, ReadOnlySpan<double> coefficients);

    /// <summary>Removes rows and columns, each given in rising order. The others keep their order and their basis status.</summary>
    void Remove(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns);

    void SetCost(int column, double cost);

    void SetColumnBounds(int column, double lower, double upper);

    void SetRowBounds(int row, double lower, double upper);

    /// <summary>Whether the last basis holds this column. An engine that cannot tell says whether it is off its bounds.</summary>
    bool IsColumnBasic(int column);

    bool IsRowBasic(int row);

    /// <summary>The basis, for <see cref="RestoreBasis"/>. Rows and columns may be added in between, but not removed.</summary>
    object? SaveBasis();

    void RestoreBasis(object? basis);

    /// <summary>Solves from the last basis. A cancellation is noticed within about a tenth of a second.</summary>
    LpStatus Solve(Simplex simplex, int iterationLimit, CancellationToken cancellation);
}
