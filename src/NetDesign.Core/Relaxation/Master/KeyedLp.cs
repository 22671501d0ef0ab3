using System.Runtime.InteropServices;
using NetDesign.Lp;

namespace NetDesign.Relaxation.Master;

/// <summary>A row or column that keeps its identity while others are removed.</summary>
internal class LpItem
{
    public int Index { get; set; } = -1;

    /// <summary>Solves in a row in which it played no part.</summary>
    public int Idle { get; set; }

    /// <summary>For a column, its cost in the network's terms.</summary>
    public double Cost { get; set; }
}

/// <summary>A simplex basis, which only the LP with this layout can use.</summary>
internal sealed record SavedBasis(object Layout, object? Statuses, int Bytes) : WarmStart
{
    public override long OtherBytes => Bytes;
}

/// <summary>An LP whose rows and columns are objects, not indices.</summary>
internal sealed class KeyedLp : IDisposable
{
    private readonly List<LpItem> rows = [];
    private readonly List<LpItem> columns = [];
    private readonly List<int> indices = [];
    private readonly List<double> coefficients = [];

    // Changes with every removal, which outdates saved bases.
    private object layout = new();

    public ILinearProgram Engine { get; } = LinearProgram.Create(scale: true);

    public IReadOnlyList<LpItem> Columns => columns;

    /// <summary>Coefficients ever added, less the share of removed rows and columns.</summary>
    public double Nonzeros { get; private set; }

    /// <summary>Adds a coefficient to the row or column that is added next.</summary>
    public void Put(LpItem? other, double coefficient)
    {
        if (other is null || coefficient == 0)
            return;
        indices.Add(other.Index);
        coefficients.Add(coefficient);
    }

    public T AddRow<T>(T row, double lower, double upper)
        where T : LpItem
    {
        row.Index = Engine.AddRow(lower, upper, CollectionsMarshal.AsSpan(indices), CollectionsMarshal.AsSpan(coefficients));
        return Keep(row, rows);
    }

    public T AddColumn<T>(T column, double cost, double upper)
        where T : LpItem
    {
        column.Index =
            Engine.AddColumn(cost, 0, upper, CollectionsMarshal.AsSpan(indices), CollectionsMarshal.AsSpan(coefficients));
        return Keep(column, columns);
    }

    public void Remove(List<LpItem> staleRows, List<LpItem> staleColumns)
    {
        Nonzeros *= 1 - (staleRows.Count + staleColumns.Count) / (double)(rows.Count + columns.Count);
        Engine.Remove(Take(staleRows, rows), Take(staleColumns, columns));
        layout = new object();
    }

    public SavedBasis SaveBasis() => new(layout, Engine.SaveBasis(), rows.Count + columns.Count);

    /// <summary>Ignores a basis of another LP, or one from before a removal.</summary>
    public void RestoreBasis(SavedBasis? basis)
    {
        if (basis?.Layout == layout)
            Engine.RestoreBasis(basis.Statuses);
    }

    public void Dispose() => Engine.Dispose();

    private static int[] Take(List<LpItem> stale, List<LpItem> all)
    {
        int[] taken = [.. stale.Select(item => item.Index).Order()];
        stale.ForEach(item => item.Index = -1);
        all.RemoveAll(item => item.Index < 0);
        for (var index = 0; index < all.Count; index++)
            all[index].Index = index;
        return taken;
    }

    private T Keep<T>(T item, List<LpItem> all)
        where T : LpItem
    {
        Nonzeros += indices.Count;
        indices.Clear();
        coefficients.Clear();
        all.Add(item);
        return item;
    }
}
