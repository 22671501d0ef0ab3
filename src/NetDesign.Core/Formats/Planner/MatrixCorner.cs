using NetDesign.Formats.Sheets;
using NetDesign.Formats.Tables;

namespace NetDesign.Formats.Planner;

/// <summary>Tells from the labels of a matrix whether its origins run down the first column or across the header.</summary>
internal static class MatrixCorner
{
    private static readonly string[] Origins =
        ["from", "origin", "origins", "orig", "source", "sources", "src", "ingress", "sender", "von"];

    private static readonly string[] Destinations =
        ["to", "destination", "destinations", "dest", "dst", "target", "targets", "sink", "egress", "receiver", "nach"];

    /// <summary>Whether the destinations run down. The corner decides, or else a label above the header's sites.</summary>
    public static bool IsTransposed(Sheet sheet, SheetRow header, int labels, TableContext context)
    {
        var corner = header[labels].Text;
        var arrows = corner.Replace('>', '→').Where(letter => letter is '↓' or '→').ToList();
        switch (Ends(corner))
        {
            // "From → To" names the rows first, but "To → From ↓" gives each its own arrow.
            case [var first, var second, ..] when first != second:
                return (arrows is ['→', '↓'] ? second : first) == End.Destination;
            case [var only, ..] when arrows is ['→']:
                return only == End.Origin;
            case [var only, ..]:
                // Data frames name the first column there, but by hand a bare "To" may point along the header.
                if (new Heading(labels, corner).PlainWords.Split(' ').Contains("to") && only == End.Destination && arrows.Count == 0)
                {
                    context.Notice($"Warning: {sheet.At(header)}: the corner says 'to', so the first column is read as the destinations. "
                        + "If they run across the header, write 'from/to' there.");
                }

                return only == End.Destination;
            default:
                var above = sheet.FirstRows.LastOrDefault(row => row.Line < header.Line);
                var texts = above?.Cells.Skip(labels + 1).Where(cell => !cell.IsEmpty).Select(cell => cell.Text).Distinct().ToList();

                // A longer text there is a title, as "Traffic from the survey" is, and one with a colon names the data's source.
                return texts is [var label] && Ends(label) is [End.Origin] && label.Split(' ').Length <= 2 && !label.Contains(':');
        }
    }

    /// <summary>The ends that a text names, in order. What stands in brackets is a remark.</summary>
    private static List<End> Ends(string text) =>
    [
        .. new Heading(0, text.Split('(', '[')[0]).PlainWords.Split(' ')
            .Where(word => Origins.Contains(word) || Destinations.Contains(word))
            .Select(word => Origins.Contains(word) ? End.Origin : End.Destination),
    ];

    private enum End
    {
        Origin,
        Destination,
    }
}
