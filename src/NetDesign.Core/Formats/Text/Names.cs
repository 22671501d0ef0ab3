using System.Globalization;

namespace NetDesign.Formats.Text;

/// <summary>Shows and compares text that came from a user's file.</summary>
internal static class Names
{
    private const int LongestShown = 60;

    /// <summary>The text in quotes, shortened, and with nothing that a terminal would act on.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(LongestShown).Select(Printable))}{(text.Length > LongestShown ? "..." : "")}'";

    /// <summary>The text in quotes for a command that a message suggests, or a placeholder if a shell would not take it so.</summary>
    public static string Argument(string text, string placeholder) =>
        Quote(text) is var quoted && quoted == $"'{text}'" && !text.AsSpan().ContainsAny("'\u2018\u2019") ? quoted : placeholder;

    /// <summary>The first few items, and how many more there are.</summary>
    public static string Few(IEnumerable<string> items, int most)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most} more" : "");
    }

    /// <summary>The first few texts in quotes, and how many more there are.</summary>
    public static string List(IEnumerable<string> texts, int most = 10) => Few(texts.Select(Quote), most);

    /// <summary>A doubled or no-break space cannot be seen in a spreadsheet, and must not make two sites of one.</summary>
    public static string SingleSpaced(string text) => text.AsSpan().ContainsAnyExceptInRange('!', '~')
        ? string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        : text;

    /// <summary>The text without characters that show as nothing, such as a zero-width space or a soft hyphen.</summary>
    public static string Visible(string text) => text.AsSpan().ContainsAnyExceptInRange(' ', '~') && text.Any(IsInvisible)
        ? SingleSpaced(string.Concat(text.Where(letter => !IsInvisible(letter))))
        : text;

    /// <summary>The id of something that has no name: its position, counted from 1.</summary>
    public static string OfPosition(int index) => (index + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>The candidate that is fewest edits away, unless even that has little in common with the name.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates) =>
        candidates.MinBy(candidate => Distance(name, candidate)) is { } nearest
        && Distance(name, nearest) <= 0.7 * Math.Min(LongestShown, Math.Max(name.Length, nearest.Length)) ? nearest : null;

    /// <summary>Insertions, deletions, replacements and swaps of neighbours between two names, ignoring case.</summary>
    public static int Distance(string first, string second)
    {
        // Comparing only the beginnings keeps this quick whatever a file holds.
        (first, second) = (Beginning(first), Beginning(second));
        var edits = new int[first.Length + 1, second.Length + 1];
        for (var i = 0; i <= first.Length; i++)
        {
            for (var j = 0; j <= second.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(
                        edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[first.Length, second.Length];
    }

    // Beside format characters: variation selectors, the grapheme joiner, Hangul fillers and the blank Braille cell.
    private static bool IsInvisible(char letter) =>
        char.GetUnicodeCategory(letter) is UnicodeCategory.Format or UnicodeCategory.Control
        || letter is (>= '\uFE00' and <= '\uFE0F') or '\u034F' or '\u115F' or '\u1160' or '\u3164' or '\uFFA0' or '\u2800';

    private static string Beginning(string text) => text[..Math.Min(text.Length, LongestShown)].ToUpperInvariant();

    private static string Printable(char letter) =>
        char.IsControl(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.Format
            ? $"\\u{(int)letter:x4}"
            : letter.ToString();
}
