using System.Runtime.InteropServices;

namespace NetDesign.Relaxation.Capacity;

/// <summary>
/// A simplex basis of the capacity master. Each link has a key level, whose share is what its other basic levels, the
/// extras, leave of 1. There are as many extras as binding cuts, and only the square matrix of those is inverted: its
/// entry is a cut's coefficient at an extra less that at the link's key.
/// </summary>
internal sealed class LevelBasis(int links)
{
    private readonly DenseInverse inverse = new();
    private readonly int[] extraCounts = new int[links];

    /// <summary>For each binding cut, its right side less its coefficients at the keys.</summary>
    private readonly List<double> residuals = [];

    private double[] scratch = [], solved = [], shares = [];

    public int[] Keys { get; } = new int[links];

    public List<(int Link, int Level)> Extras { get; } = [];

    public List<DenseRow> Binding { get; } = [];

    public int Size => Binding.Count;

    /// <summary>The shares of the extras and of the keys, as of the last <see cref="UpdateShares"/>.</summary>
    public ReadOnlySpan<double> Shares => shares.AsSpan(0, Size);

    public double[] KeyShares { get; } = new double[links];

    public int ExtrasOn(int link) => extraCounts[link];

    /// <summary>How an extra's share moves with the right side of each binding cut.</summary>
    public ReadOnlySpan<double> InverseRow(int extra) => inverse[extra];

    public Snapshot Save() => new([.. Keys], [.. Extras], [.. Binding]);

    /// <summary>
    /// Takes a basis and inverts it afresh. Returns false if it is singular; the basis must then be replaced.
    /// </summary>
    public bool Load(Snapshot snapshot)
    {
        snapshot.Keys.CopyTo(Keys, 0);
        Extras.Clear();
        Extras.AddRange(snapshot.Extras);
        Binding.Clear();
        Binding.AddRange(snapshot.Binding);
        Array.Clear(extraCounts);
        Extras.ForEach(extra => extraCounts[extra.Link]++);
        residuals.Clear();
        Binding.ForEach(cut => residuals.Add(Residual(cut)));
        MakeRoom();
        return inverse.Reset(Size, (row, column) => Entry(Binding[row], Extras[column]));
    }

    public void UpdateShares()
    {
        inverse.Solve(CollectionsMarshal.AsSpan(residuals), shares);
        Array.Fill(KeyShares, 1);
        for (var extra = 0; extra < Size; extra++)
            KeyShares[Extras[extra].Link] -= shares[extra];
    }

    /// <summary>By how much the basic solution falls short of a cut.</summary>
    public double Violation(DenseRow cut)
    {
        var violation = Residual(cut);
        for (var extra = 0; extra < Size; extra++)
            violation -= shares[extra] * Entry(cut, Extras[extra]);
        return violation;
    }

    /// <summary>The weights with which the binding cuts add up to these entries on the extras.</summary>
    public void Express(Func<(int Link, int Level), double> entry, Span<double> weights)
    {
        for (var extra = 0; extra < Size; extra++)
            scratch[extra] = entry(Extras[extra]);
        inverse.SolveLeft(scratch, weights);
    }

    public double Entry(DenseRow cut, (int Link, int Level) extra) =>
        cut.Tables[extra.Link] is null ? 0 : cut.At(extra.Link, extra.Level) - cut.At(extra.Link, Keys[extra.Link]);

    /// <summary>Moves the key of a link that has no extra, or only one that is about to leave.</summary>
    public void SetKey(int link, int level)
    {
        for (var row = 0; row < Size; row++)
            residuals[row] -= Entry(Binding[row], (link, level));
        Keys[link] = level;
    }

    /// <summary>
    /// Makes a link's key an extra, by giving its place to the extra with the largest share. Returns its index.
    /// </summary>
    public int DemoteKey(int link)
    {
        var chosen = -1;
        for (var extra = 0; extra < Size; extra++)
            chosen = Extras[extra].Link == link && (chosen < 0 || shares[extra] > shares[chosen]) ? extra : chosen;
        for (var extra = 0; extra < Size; extra++)
            inverse.Add(chosen, extra != chosen && Extras[extra].Link == link ? 1 : 0, inverse[extra]);
        inverse.Scale(chosen, -1);
        var old = Keys[link];
        SetKey(link, Extras[chosen].Level);
        (Extras[chosen], shares[chosen], KeyShares[link]) = ((link, old), KeyShares[link], shares[chosen]);
        return chosen;
    }

    /// <summary>
    /// A cut becomes binding and a level basic. The weights are those that <see cref="Express"/> gave for the cut.
    /// </summary>
    public void Grow(DenseRow cut, ReadOnlySpan<double> weights, (int Link, int Level) level)
    {
        SolveColumn(level);
        inverse.Grow(weights, solved, Entry(cut, level) - DenseVectors.Dot(weights[..Size], scratch));
        Binding.Add(cut);
        residuals.Add(Residual(cut));
        Extras.Add(level);
        extraCounts[level.Link]++;
        MakeRoom();
    }

    public void ReplaceCut(int row, DenseRow cut, ReadOnlySpan<double> weights)
    {
        inverse.ReplaceRow(row, weights);
        (Binding[row], residuals[row]) = (cut, Residual(cut));
    }

    public void ReplaceExtra(int extra, (int Link, int Level) level)
    {
        SolveColumn(level);
        inverse.ReplaceColumn(extra, solved);
        extraCounts[Extras[extra].Link]--;
        extraCounts[level.Link]++;
        Extras[extra] = level;
    }

    /// <summary>A cut stops binding and an extra leaves. The last of each takes its place.</summary>
    public void Shrink(int row, int extra)
    {
        inverse.Shrink(row, extra);
        extraCounts[Extras[extra].Link]--;
        var last = Size - 1;
        (Binding[row], residuals[row], Extras[extra]) = (Binding[last], residuals[last], Extras[last]);
        Binding.RemoveAt(last);
        residuals.RemoveAt(last);
        Extras.RemoveAt(last);
    }

    private double Residual(DenseRow cut)
    {
        var residual = cut.RightSide;
        foreach (var link in cut.Links)
            residual -= cut.At(link, Keys[link]);
        return residual;
    }

    private void SolveColumn((int Link, int Level) level)
    {
        for (var row = 0; row < Size; row++)
            scratch[row] = Entry(Binding[row], level);
        inverse.Solve(scratch, solved);
    }

    private void MakeRoom()
    {
        if (scratch.Length <= Size)
            (scratch, solved, shares) = (new double[2 * Size + 16], new double[2 * Size + 16], new double[2 * Size + 16]);
    }

    public sealed record Snapshot(int[] Keys, (int Link, int Level)[] Extras, DenseRow[] Binding);
}
