namespace NetDesign.Formats.Sheets;

/// <summary>What a cell shows beyond its text. Most cells have nothing of the kind.</summary>
internal sealed record CellLook
{
    public static CellLook Plain { get; } = new();

    /// <summary>Why the cell has no real value, to follow "the cell".</summary>
    public string? Fault { get; init; }

    public NumberFormat? Format { get; init; }

    /// <summary>All of the text is struck through.</summary>
    public bool IsStruck { get; init; }

    /// <summary>Text that is struck through beside other text, and so is not part of the cell's value.</summary>
    public string? StruckPart { get; init; }

    /// <summary>How many further columns to the right the cell is merged across.</summary>
    public int Span { get; init; }

    /// <summary>The line above from which a merged cell reaches down to this one; 0 for a cell of its own.</summary>
    public int MergedFromLine { get; init; }

    /// <summary>The cell's lines, where it has several. A list is often typed so.</summary>
    public string[]? Lines { get; init; }
}
