using NetDesign.Cli.Output;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace NetDesign.Cli.Report;

/// <summary>Bound and incumbent over time, as SVG. No text from the input goes into it.</summary>
internal static class HistoryChart
{
    private const int Width = 500;
    private const int Height = 250;

    // The browser chooses the font, so the margin allows for a wide one: a digit of DejaVu Sans takes 7.6 pixels.
    private const double CharacterWidth = 7.7, LabelDistance = 6;

    // The chart is drawn once for both themes, so its lines show on light and on dark. The page's style colours its text.
    private const string BoundColour = "#3584cc", CostColour = "#d9622b";
    private static readonly OxyColor Rule = OxyColor.FromArgb(50, 128, 136, 150);

    /// <summary>The chart, or null if the result has nothing to plot.</summary>
    public static string? Draw(SolveResult result)
    {
        List<HistoryPoint> points = [.. result.History, new(result.Seconds, result.Bound, result.Objective)];
        if (result.History.Count == 0 || !double.IsFinite(result.Bound))
            return null;

        var (unit, seconds) =
            result.Seconds switch { < 600 => ("seconds", 1), < 36_000 => ("minutes", 60), _ => ("hours", 3600) };
        var (low, high) = CostRange(points, result);
        var model = new PlotModel { DefaultFont = "Arial", PlotAreaBorderThickness = new(0), Padding = new(0, 8, 14, 4) };
        model.Axes.Add(Axis(AxisPosition.Bottom, 0, Math.Max(result.Seconds, 1e-3) / seconds * 1.01, unit));
        var costs = Axis(AxisPosition.Left, low, high, null);
        model.Axes.Add(costs);
        model.Series.Add(Steps(BoundColour, points, seconds, point => point.Bound));
        model.Series.Add(Steps(CostColour, points, seconds, point => point.Objective));

        // An axis chooses its labels only while it is drawn.
        SvgExporter.ExportToString(model, Width, Height, isDocument: false);
        costs.GetTickValues(out var labelled, out _, out _);
        var longest = labelled.Select(cost => costs.FormatValue(cost).Length).DefaultIfEmpty().Max();
        model.PlotMargins = new(CharacterWidth * longest + LabelDistance, double.NaN, double.NaN, double.NaN);

        // The exporter gives a fixed size; a view box lets the page scale it.
        var svg = SvgExporter.ExportToString(model, Width, Height, isDocument: false);
        svg = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        return $"""<svg viewBox="0 0 {Width} {Height}" role="img" aria-label="Bound and best cost over time">{svg}""";
    }

    /// <summary>
    /// The first bounds and designs would flatten the rest, so the axis spans a few final gaps and the root bound.
    /// </summary>
    private static (double Low, double High) CostRange(List<HistoryPoint> points, SolveResult result)
    {
        var top = result.Objective ?? result.Bound;
        var reach = Math.Max(4 * (top - result.Bound), 0.05 * Math.Abs(top));
        var low = points.Select(point => point.Bound).Where(bound => bound > 0 && bound >= result.Bound - reach)
            .Append(result.Bound).Min();
        if (result.RootBound is { } root && double.IsFinite(root))
            low = Math.Min(low, root);
        var high = points.Select(point => point.Objective ?? top).Where(cost => cost <= top + reach).Max();
        var margin = Math.Max(0.08 * (high - low), top == 0 ? 1 : 1e-3 * Math.Abs(top));
        return (low - margin, high + margin);
    }

    private static LinearAxis Axis(AxisPosition position, double minimum, double maximum, string? title) => new()
    {
        Position = position,
        Minimum = minimum,
        Maximum = maximum,
        Title = title,
        LabelFormatter = value => Figures.Amount(value),
        IntervalLength = position == AxisPosition.Left ? 40 : 70,
        TickStyle = TickStyle.None,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = Rule,
    };

    private static StairStepSeries Steps(
        string colour, List<HistoryPoint> points, double secondsPerUnit, Func<HistoryPoint, double?> costOf)
    {
        var series = new StairStepSeries { Color = OxyColor.Parse(colour), StrokeThickness = 2 };
        foreach (var point in points)
        {
            if (costOf(point) is { } cost && double.IsFinite(cost))
                series.Points.Add(new DataPoint(point.Seconds / secondsPerUnit, cost));
        }

        return series;
    }
}
