namespace NetDesign.Search;

/// <summary>Bound and objective over time, in a bounded number of points that lie closest at the start.</summary>
internal sealed class History(IEnumerable<HistoryPoint> earlier)
{
    public const int MostPoints = 1000;

    /// <summary>Points that differ only in their bound lie at least this share of the elapsed time apart.</summary>
    private const double Spacing = 0.02;

    private List<HistoryPoint> points = [.. earlier];

    public void Record(double seconds, double bound, double? objective)
    {
        if (!double.IsFinite(bound) || (points is [.., var last] && last.Bound == bound && last.Objective == objective))
            return;
        if (points is [.., var before, var latest] && before.Objective == latest.Objective && latest.Seconds <= before.Seconds * (1 + Spacing))
            points.RemoveAt(points.Count - 1);
        if (points.Count >= MostPoints - 1)
            points = [.. points.Where((_, index) => index % 2 == 0)];
        points.Add(new HistoryPoint(seconds, bound, objective));
    }

    /// <summary>The points, with a last one that carries the line on to <paramref name="seconds"/>.</summary>
    public HistoryPoint[] Until(double seconds) =>
        points is [.., var last] && last.Seconds < seconds ? [.. points, last with { Seconds = seconds }] : [.. points];
}
