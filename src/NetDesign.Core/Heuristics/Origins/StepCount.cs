namespace NetDesign.Heuristics;

/// <summary>Counts the steps of the moves on origins, and says how many microseconds they take.</summary>
/// <param name="width">The length of a row.</param>
internal sealed class StepCount(int width)
{
    /// <summary>Rows that were worked through.</summary>
    public long Rows { get; set; }

    /// <summary>Arcs that a search for a path looked at.</summary>
    public long Searched { get; set; }

    /// <summary>Arcs in plain loops.</summary>
    public long Arcs { get; set; }

    /// <summary>Moves that were drawn, and other steps with a little of everything.</summary>
    public long Moves { get; set; }

    /// <summary>The work since the last call. It is never zero, so that a loop on it ends.</summary>
    public double Take()
    {
        var work = 0.1 + Rows * (0.03 + 0.00012 * width) + 0.045 * Searched + 0.005 * Arcs + 0.2 * Moves;
        (Rows, Searched, Arcs, Moves) = (0, 0, 0, 0);
        return work;
    }
}
