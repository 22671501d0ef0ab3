namespace NetDesign.Relaxation.Ascent;

/// <summary>Which flows used which link at which level during an ascent. It names the columns that seed a master.</summary>
internal sealed unsafe class FlowRecord(FlowModel model)
{
    private readonly Dictionary<(int Link, int Level), AlignedRow> rows = [];

    public int Passes { get; set; }

    /// <summary>Sums of flow on the forward arc, followed by those on the backward arc.</summary>
    public float* RowFor(int link, int level)
    {
        if (!rows.TryGetValue((link, level), out var row))
            rows[(link, level)] = row = new AlignedRow(2 * model.Stride);
        return row.Start;
    }

    /// <summary>The columns that carried, on average, more than <paramref name="share"/> of their flow.</summary>
    public List<(int Arc, int Level, int Flow)> ColumnsAbove(double share)
    {
        var columns = new List<(int, int, int)>();
        foreach (var ((link, level), row) in rows.OrderBy(pair => pair.Key))
        {
            for (var direction = 0; direction < model.ArcsOf(link); direction++)
            {
                for (var flow = 0; flow < model.Flows.Length; flow++)
                {
                    if (row.Span[direction * model.Stride + flow] > share * Passes * model.Amounts[flow])
                        columns.Add((2 * link + direction, level, flow));
                }
            }
        }

        return columns;
    }
}
