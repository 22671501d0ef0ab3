using System.Globalization;
using System.Text.RegularExpressions;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Tables;

/// <summary>The text above a column, and the ways to read it.</summary>
internal sealed partial class Heading
{
    /// <summary>Anything longer is a sentence, and reading it would only cost time.</summary>
    private const int LongestRead = 200;

    public Heading(int position, string text)
    {
        (Position, Text) = (position, text);
        Words = WordBreaks().Replace(text[..Math.Min(text.Length, LongestRead)], " ");
        var stem = Stem(Words);
        Keys = [Key(Words), Key(Units.Without(Words)), Key(stem), Key(Units.Without(stem))];
    }

    public int Position { get; }

    public string Text { get; }

    public string Quoted => Names.Quote(Text);

    /// <summary>The heading as a suggested command has it.</summary>
    public string Argument => Names.Argument(Text, "HEADING");

    /// <summary>The text with spaces for underscores and between the words of camelCase.</summary>
    public string Words { get; }

    /// <summary>The words in lower case, with single spaces and no punctuation. A slash is "per".</summary>
    public string PlainWords => field ??= Punctuation().Replace(Words.Replace("/", " per "), " ").Trim().ToLowerInvariant();

    /// <summary>
    /// From the most literal reading to the loosest: whole, without units, without brackets, and without both.
    /// </summary>
    public string[] Keys { get; }

    /// <summary>The module size in a heading such as "Cost 10G" or "100G cost (EUR)", with its unit if it has one.</summary>
    public (double Capacity, string Unit)? ModuleSize
    {
        get
        {
            if (!PriceWords().IsMatch(Words))
                return null;
            var rest = Filler().Replace(PriceWords().Replace(Units.WithoutMoney(Words), " "), " ").Trim();
            if (Size().Match(rest) is not { Success: true } size)
                return null;
            var capacity = double.Parse(size.Groups["number"].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
            var unit = size.Groups["unit"].Value;

            // "Cost 2030" is the price in a year.
            var plausible = unit.Length == 0 ? capacity is < 2001 or > 2099 : Units.Only($"({unit})", Measure.Flow) is not null;
            return plausible && capacity is > 0 and <= Limits.Magnitude ? (capacity, unit) : null;
        }
    }

    /// <summary>The letters and digits of a text, in lower case.</summary>
    public static string Key(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether the user means this heading. Case does not matter, and what is in brackets may be left out.</summary>
    public bool IsCalled(string name) =>
        new[] { Text, Stem(Text).TrimEnd() }.Contains(Names.SingleSpaced(name), StringComparer.OrdinalIgnoreCase);

    private static string Stem(string text) => text.Split('(', '[', '\uFF08')[0];

    [GeneratedRegex(@"_|(?<=\p{Ll}\p{Ll})(?=[\p{Lu}0-9])")]
    private static partial Regex WordBreaks();

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"(?<![a-z])(costs?|prices?|capex)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex PriceWords();

    [GeneratedRegex(@"\b(module|port|link|per|of|for|a)\b|[()\[\]\uFF08\uFF09:@-]|,(?![0-9])|/(?!s)", RegexOptions.IgnoreCase)]
    private static partial Regex Filler();

    [GeneratedRegex(@"^(?<number>[0-9]{1,16}(\.[0-9]+|,[0-9]{1,2})?) *(?<unit>[a-zA-Z/]*)$")]
    private static partial Regex Size();
}
