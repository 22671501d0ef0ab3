namespace NetDesign.Cli.Terminal;

/// <summary>Where progress, logs and errors go. Names from the input cannot steer the terminal, and a closed stream ends no run.</summary>
internal static class StandardError
{
    /// <summary>Takes the lines while a live display owns the terminal.</summary>
    public static Action<string>? Diversion { get; set; }

    public static void WriteLine(string line)
    {
        try
        {
            (Diversion ?? Console.Error.WriteLine)(Printable(line));
        }
        catch (IOException)
        {
            // The terminal is gone or the disk is full; the result still has to be written.
        }
    }

    public static void WriteLines(string text)
    {
        foreach (var line in text.Split('\n'))
            WriteLine(line.TrimEnd('\r'));
    }

    /// <summary>The text with control characters and changes of writing direction spelt out.</summary>
    public static string Printable(string text)
    {
        foreach (var character in text)
        {
            if (Steers(character))
                return string.Concat(text.Select(each => Steers(each) ? $"\\u{(int)each:x4}" : each.ToString()));
        }

        return text;
    }

    private static bool Steers(char character) =>
        char.IsControl(character) || character is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
