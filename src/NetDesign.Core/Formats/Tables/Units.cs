using System.Text.RegularExpressions;

namespace NetDesign.Formats.Tables;

/// <summary>A unit as it stands in a heading or a cell.</summary>
/// <param name="Dimension">Only units of one dimension are compared.</param>
/// <param name="Written">As the user wrote it.</param>
/// <param name="Meanings">What it may stand for, in one spelling. A dollar sign has several.</param>
internal sealed record Unit(string Dimension, string Written, string[] Meanings)
{
    public bool Contradicts(Unit other) => Dimension == other.Dimension && !Meanings.Intersect(other.Meanings).Any();
}

/// <summary>Recognises units of traffic, money, time and length. They are compared, and not converted.</summary>
internal static partial class Units
{
    public const string OfFlow = "capacity";
    public const string OfMoney = "money";
    public const string OfLength = "length";

    private static readonly Dictionary<string, string> Signs = new()
    {
        ["€"] = "EUR",
        ["EURO"] = "EUR",
        ["EUROS"] = "EUR",
        ["£"] = "GBP",
        ["₹"] = "INR",
        ["ZŁ"] = "PLN",
        ["KČ"] = "CZK",
        ["US$"] = "USD",
        ["R$"] = "BRL",
        ["$"] = "USD CAD AUD NZD SGD HKD MXN",
        ["¥"] = "JPY CNY",
        ["KR"] = "SEK NOK DKK",
    };

    /// <summary>The units in a heading that matter to a column. A price can have several, as in EUR/Gbps/month.</summary>
    public static IEnumerable<Unit> In(string text, Measure measure) => Find(text, measure).Select(found => found.Unit);

    /// <summary>The unit that a text consists of, brackets apart, or null.</summary>
    public static Unit? Only(string text, Measure measure) =>
        Find(text, measure).FirstOrDefault(found => found.Length == text.Trim('(', ')', '[', ']').Length).Unit;

    /// <summary>A heading without its units of traffic and money: "cost in EUR/km" gives "cost per km".</summary>
    public static string Without(string text) =>
        Goods().Replace(Rate().Replace(WithoutMoney(text), " "), " ").Replace("/", " per ");

    public static string WithoutMoney(string text) => Period().Replace(Currency().Replace(text, " "), " ");

    /// <summary>How many bits a second one of a unit is; null for a unit of anything else.</summary>
    public static double? BitsASecond(Unit unit) =>
        unit.Meanings[0] is [var prefix, 'b', 'p', 's'] ? Math.Pow(1000, " KMGT".IndexOf(prefix)) : null;

    private static IEnumerable<(Unit Unit, int Length)> Find(string text, Measure measure)
    {
        if (measure is Measure.Flow or Measure.Money && Rate().Match(text) is { Success: true } rate)
        {
            var bytes = rate.Groups["what"].Value is "B/s" || rate.Value.Contains("byte", StringComparison.OrdinalIgnoreCase);
            yield return Found(
                OfFlow, rate, rate.Groups["prefix"].Value.ToUpperInvariant().PadLeft(1) + (bytes ? "B/s" : "bps"));
        }
        else if (measure is Measure.Flow && BarePrefix().Match(text) is { Success: true } prefix)
        {
            yield return Found(OfFlow, prefix, prefix.Value.ToUpperInvariant() + "bps");
        }
        else if (measure is Measure.Flow or Measure.Money && Goods().Match(text) is { Success: true } goods)
        {
            yield return Found(
                OfFlow, goods, goods.Groups["unit"].Value.ToUpperInvariant() is var name and not ['T', 'O', ..] ? name : "T");
        }

        if (measure is Measure.Money && Currency().Match(text) is { Success: true } money)
        {
            var sign = money.Groups["sign"].Value.ToUpperInvariant();
            var scale = money.Groups["scale"].Value.ToUpperInvariant() switch { "" => "", ['M', ..] => "M", _ => "k" };
            yield return Found(
                OfMoney, money, [.. Signs.GetValueOrDefault(sign, sign).Split(' ').Select(code => scale + code)]);
        }

        if (measure is Measure.Money && Period().Match(text) is { Success: true } period)
            yield return Found("time", period, period.Groups["month"].Success ? "month" : "year");
        if (measure is Measure.Length or Measure.Money && Length().Match(text) is { Success: true } length)
        {
            // Beside a price, a bare m more often means millions.
            if (measure is Measure.Length || length.Length > 1)
                yield return Found(
                    OfLength, length, length.Groups["km"].Success ? "km" : length.Groups["mile"].Success ? "mile" : "m");
        }

        if (measure is Measure.Delay && Delay().Match(text) is { Success: true } delay)
            yield return Found("delay", delay, delay.Groups.Values.Last(group => group.Success).Name);

        static (Unit, int) Found(string dimension, Match match, params string[] meanings) =>
            (new Unit(dimension, match.Groups["unit"].Value, meanings), match.Length);
    }

    [GeneratedRegex(
        @"(\bin )?(?<![a-z])(?<unit>(?<prefix>[kmgt])?(?<what>bps|(b|bits?|bytes?)(/| per )s(ec(ond)?)?|bits?ps)"
        + @"|(?<prefix>[kmgt])(bits?|b)|(?<prefix>g)(be|e|ig))(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Rate();

    [GeneratedRegex(@"(?<=[(\[\uFF08])(?<unit>[GgMmT])(?=[)\]\uFF09])")]
    private static partial Regex BarePrefix();

    [GeneratedRegex(@"(\bin )?(?<![a-z])(?<unit>kg|kt|t|tonnes?|tons?|[kmg]wh?|teu)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Goods();

    [GeneratedRegex(
        @"(\bin )?(?<unit>((?<![a-z0-9])(?<scale>k|m|mio\.?|thousands?|millions?|'?000s?) ?|(?<![a-z]))"
        + @"(?<sign>US\$|R\$|\p{Sc}|euros?|eur|usd|gbp|chf|jpy|cny|inr|cad|aud|nzd|sgd|hkd|mxn|brl|zar|sek|nok|dkk|pln|czk|huf|kr|zł|kč)"
        + @"( ?(?<scale>k|m|thousands?|millions?|'?000s?)(?![a-z0-9]))?)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Currency();

    [GeneratedRegex(
        @"(?<unit>(/ ?|\bper )((?<month>month|mo)|year|yr|annum)|\b((?<month>monthly)|yearly|annual))\b", RegexOptions.IgnoreCase)]
    private static partial Regex Period();

    [GeneratedRegex(
        @"(?<![a-z])(?<unit>(?<km>km|kilomet(re|er)s?)|(?<mile>mi|miles?)|m|met(re|er)s?)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Length();

    [GeneratedRegex(
        @"(?<![a-z])(?<unit>(?<ms>ms|msec|milliseconds?)|(?<us>[uµμ]s|usec|microseconds?)|(?<s>s|sec|seconds?)|(?<min>min|minutes?)"
        + @"|(?<h>h|hrs?|hours?)|(?<d>days?))(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Delay();
}
