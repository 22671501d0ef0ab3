namespace NetDesign.Formats.Text;

/// <summary>Reads the lines that hold something, skipping blank ones and comments.</summary>
internal sealed class LineReader
{
    private readonly InputText file;
    private int position;
    private int number;

    public LineReader(InputText file)
    {
        file.RequireShortLines();
        this.file = file;
    }

    /// <summary>The line that was last returned.</summary>
    public Place Place { get; private set; }

    /// <summary>The next line without its padding and its comment, or null at the end. A comment starts at a word that starts with #.</summary>
    public string? NextLine()
    {
        while (position < file.Content.Length)
        {
            var line = file.Content.AsSpan(position);
            if (line.IndexOf('\n') is >= 0 and var end)
                line = line[..end];
            position += line.Length + 1;
            number++;
            line = WithoutComment(line).Trim();
            if (line.IsEmpty)
                continue;
            Place = new Place(file.Path, number);
            return line.ToString();
        }

        if (Place == default)
            Place = file.Whole;
        return null;
    }

    /// <summary>The words of the next line, or null at the end.</summary>
    public Field[]? Next() => NextLine() is { } line ? Words(line) : null;

    public Field[] Words(string line) =>
        Array.ConvertAll(line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), word => new Field(word, Place));

    public Place FirstPlace()
    {
        NextLine();
        return Place;
    }

    private static ReadOnlySpan<char> WithoutComment(ReadOnlySpan<char> line)
    {
        for (var index = line.IndexOf('#'); index >= 0 && index < line.Length; index++)
        {
            if (line[index] == '#' && (index == 0 || char.IsWhiteSpace(line[index - 1])))
                return line[..index];
        }

        return line;
    }
}
