using System.Text.RegularExpressions;

namespace NetDesign.Formats.Text;

/// <summary>Reduces names to what a reader would take them for, to find two spellings of one.</summary>
internal static partial class Spelling
{
    private const int LongestName = 60;

    // Cyrillic and Greek letters that look like Latin ones, each above its twin.
    private const string Lookalikes = "АВЕКМНОРСТХІЈЅаеорсухіјѕΑΒΕΖΗΙΚΜΝΟΡΤΥΧο";
    private const string LatinTwins = "ABEKMHOPCTXIJSaeopcyxijsABEZHIKMNOPTYXo";

    /// <summary>The name with plain characters for full-width ones, for lookalikes and for all kinds of dash.</summary>
    public static string Folded(string name) => System.Text.Ascii.IsValid(name) ? name : string.Concat(name.Select(Folded));

    /// <summary>The words and numbers of a name, in lower case and without accents. None for a very long name.</summary>
    public static string[] Words(string name) => name.Length > LongestName
        ? []
        : [.. WordPattern().Matches(Folded(name)).Select(word => string.Concat(word.Value.Select(Accents.Plain)).ToLowerInvariant())];

    /// <summary>The same for names that differ only in case, accents, spaces, punctuation or leading zeros.</summary>
    public static string Key(string name) => Words(name) is [_, ..] words
        ? string.Concat(words.Select(word => char.IsDigit(word[0]) ? $"[{word.TrimStart('0')}]" : word))
        : name;

    private static string Folded(char letter) => letter switch
    {
        >= '\uFF01' and <= '\uFF5E' => ((char)(letter - '\uFF01' + '!')).ToString(),
        (>= '\u2010' and <= '\u2015') or '\u2212' => "-",
        'ß' => "ss",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ø' => "o",
        'Ø' => "O",
        'ł' => "l",
        'Ł' => "L",
        'ı' => "i",
        _ => (Lookalikes.IndexOf(letter) is >= 0 and var at ? LatinTwins[at] : letter).ToString(),
    };

    // "NodeA" and "node a" are both two words.
    [GeneratedRegex(@"\p{Lu}*[\p{Ll}\p{Lo}\p{M}]+|\p{Lu}+|[0-9]+")]
    private static partial Regex WordPattern();
}
