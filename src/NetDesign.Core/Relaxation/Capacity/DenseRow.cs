using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Capacity;

/// <summary>
/// A cut as the capacity master reads it: its coefficients by link and level, scaled to a right side of at most 1. The cost of
/// flow is one more link after the last, whose level 1 stands for <c>flowUnit</c>.
/// </summary>
internal sealed class DenseRow
{
    public DenseRow(Cut cut, LevelColumns columns, double flowUnit)
    {
        var links = columns.Stairs.Length;
        (Cut, Scale, Tables) = (cut, 1 / Math.Max(1, Math.Abs(cut.RightSide)), new double[]?[links + 1]);
        foreach (var term in cut.Terms)
            Tables[term.Link] = columns.TableOf(term);
        Tables[links] = cut.FlowCostCoefficient > 0 ? [0, flowUnit * cut.FlowCostCoefficient] : null;
        Links = [.. cut.Terms.Select(term => term.Link), .. Tables[links] is null ? Array.Empty<int>() : [links]];
    }

    public Cut Cut { get; }

    public double Scale { get; }

    public double RightSide => Scale * Cut.RightSide;

    /// <summary>The links that have a table.</summary>
    public int[] Links { get; }

    /// <summary>The cut's own coefficients, not scaled. A table ends where they stop changing.</summary>
    public double[]?[] Tables { get; }

    public double At(int link, int level) => Tables[link] is { } table ? Scale * table[Math.Min(level, table.Length - 1)] : 0;
}
