using System.Text;
using System.Text.RegularExpressions;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Sheets;

/// <summary>What a spreadsheet's number format adds to a positive number.</summary>
/// <param name="Text">What stands beside the digits, such as a currency or a unit.</param>
/// <param name="IsScaled">The digits are shown in thousands or millions of the stored number.</param>
/// <param name="Conceals">The format shows nothing at all.</param>
internal sealed partial record NumberFormat(string Text, bool IsScaled, bool Conceals = false)
{
    /// <summary>Reads a format's code, such as <c>#,##0 "Gbps"</c>. Null for one that shows just the number.</summary>
    public static NumberFormat? Of(string code)
    {
        var sections = new List<(StringBuilder Text, StringBuilder Digits)> { (new(), new()) };
        var hasConditions = false;
        foreach (Match token in Tokens().Matches(code))
        {
            if (token.Value == ";")
                sections.Add((new(), new()));
            hasConditions |= token.Value is ['[', '<' or '>' or '=', ..];
            sections[^1].Text.Append(token.Groups["text"].Value);
            sections[^1].Digits.Append(token.Groups["digits"].Value);
        }

        // A format may switch to larger units as numbers grow. Its section that does not scale has the stored unit.
        var (text, digits) = sections.Take(hasConditions ? 3 : 1)
            .Select(section => (Text: section.Text.ToString(), Digits: section.Digits.ToString()))
            .MinBy(section => (section.Digits.Length == 0, Scaling().IsMatch(section.Digits)));
        var format = new NumberFormat(
            Names.SingleSpaced(text), Scaling().IsMatch(digits), Conceals: sections.Count > 1 && text.Length + digits.Length == 0);
        return format is { Text.Length: > 0 } or { Conceals: true } ? format : null;
    }

    // Quoted text, an escaped character, a currency in brackets, other brackets, padding, digits, and any other character.
    [GeneratedRegex(
        """ "(?<text>[^"]*)"? | \\(?<text>.) | \[\$(?<text>[^-\]]*)[^\]]*\]? | \[[^\]]*\]? | [_*]. """
        + """ | (?<digits>General|E[+-]|[0#?.,%@/]) | [;()+-] | (?<text>.) """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Tokens();

    [GeneratedRegex("[0#?],+(?![0#?,])")]
    private static partial Regex Scaling();
}
