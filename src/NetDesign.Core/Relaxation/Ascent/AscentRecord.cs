using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Ascent;

/// <summary>What the links chose during an ascent: their levels and perhaps their flows, to separate cuts by or to seed a master.</summary>
internal sealed unsafe class AscentRecord(FlowModel model, bool withFlows)
{
    /// <summary>A point leaves out smaller shares of a flow, which are the ascent's noise.</summary>
    private const double FaintShare = 0.002;

    private readonly Dictionary<(int Link, int Level), Choice> choices = [];
    private double totalEmphasis;

    /// <summary>The weight of the current pass's choices.</summary>
    public double Emphasis { get; private set; }

    public void BeginPass(double emphasis) => (Emphasis, totalEmphasis) = (emphasis, totalEmphasis + emphasis);

    /// <summary>Notes a choice, and returns where to add its flows, if anywhere: the forward arc's, then the backward arc's.</summary>
    public float* Note(int link, int level)
    {
        if (!choices.TryGetValue((link, level), out var choice))
            choices[(link, level)] = choice = new Choice(withFlows ? new AlignedRow(2 * model.Stride) : null);
        choice.Weight += Emphasis;
        return choice.Flows is null ? null : choice.Flows.Start;
    }

    /// <summary>Sets a point to the average of the choices.</summary>
    public void Fill(FractionalPoint point)
    {
        point.Clear();
        point.IsAveraged = true;
        foreach (var link in choices.GroupBy(pair => pair.Key.Link))
        {
            foreach (var ((_, level), choice) in link)
                point.AddLevel(link.Key, level, choice.Weight / totalEmphasis);
            for (var side = 0; withFlows && side < model.ArcsOf(link.Key); side++)
            {
                for (var flow = 0; flow < model.Flows.Length; flow++)
                {
                    var sent = 0.0;
                    foreach (var (_, choice) in link)
                        sent += choice.Flows!.Span[side * model.Stride + flow];
                    if (sent > FaintShare * totalEmphasis * model.Amounts[flow])
                        point.AddFlow(2 * link.Key + side, flow, sent / totalEmphasis);
                }
            }
        }

        // A pass in which a link chose nothing leaves it at level 0.
        foreach (var (link, levels) in point.Levels.Index())
            point.AddLevel(link, 0, Math.Max(0, 1 - levels.Sum(level => level.Share)));
    }

    /// <summary>The columns that carried, on average, more than <paramref name="share"/> of their flow.</summary>
    public List<(int Arc, int Level, int Flow)> ColumnsAbove(double share)
    {
        var columns = new List<(int, int, int)>();
        foreach (var ((link, level), choice) in choices.OrderBy(pair => pair.Key))
        {
            for (var direction = 0; direction < model.ArcsOf(link); direction++)
            {
                for (var flow = 0; flow < model.Flows.Length; flow++)
                {
                    if (choice.Flows!.Span[direction * model.Stride + flow] > share * totalEmphasis * model.Amounts[flow])
                        columns.Add((2 * link + direction, level, flow));
                }
            }
        }

        return columns;
    }

    private sealed record Choice(AlignedRow? Flows)
    {
        public double Weight { get; set; }
    }
}
