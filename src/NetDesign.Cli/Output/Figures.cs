using System.Globalization;

namespace NetDesign.Cli.Output;

/// <summary>Numbers as people read them. Results keep every digit.</summary>
internal static class Figures
{
    public const string None = "-";

    /// <summary>A cost or an amount, with at least six significant digits.</summary>
    public static string Amount(double? value) => value switch
    {
        null => None,
        { } number when !double.IsFinite(number) => number > 0 ? "infinite" : None,
        { } number when Math.Abs(number) >= 1e15 || (number != 0 && Math.Abs(number) < 1e-3) => Format(number, "0.#####e0"),
        { } number when Math.Abs(number) >= 1e3 => Format(number, double.IsInteger(Math.Round(number, 2)) ? "N0" : "N2"),
        { } number => Format(number, "G6"),
    };

    /// <summary>A cost for a column, with the same decimals as its neighbours.</summary>
    public static string Cost(double? value) => value is >= 100 and < 1e15 ? Format(value.Value, value < 1e7 ? "N2" : "N0") : Amount(value);

    /// <summary>A gap as a percentage, rounded up: it is a guarantee.</summary>
    public static string Gap(double? gap) => gap switch
    {
        null => None,
        <= Tolerances.OptimalGap => "0%",
        < 1e-3 => Format(Math.Ceiling(gap.Value * 1e6 - 1e-6) / 1e4, "0.0000") + "%",
        _ => Format(Math.Ceiling(gap.Value * 1e4 - 1e-6) / 1e2, "0.00") + "%",
    };

    public static string Percent(double share) => Format(100 * share, "0") + "%";

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string one, string? many = null) => $"{Count(count)} {(count == 1 ? one : many ?? one + "s")}";

    public static string Duration(double seconds) => seconds switch
    {
        < 1 => Format(seconds, "0.00") + " s",
        < 120 => Format(seconds, "0.0") + " s",
        < 3600 => $"{(int)(seconds / 60)} min {(int)(seconds % 60):00} s",
        _ => $"{(long)(seconds / 3600)} h {(int)(seconds % 3600 / 60):00} min",
    };

    public static string Modules(IEnumerable<ModuleCount> modules) =>
        string.Join(" + ", modules.Select(module => $"{Count(module.Count)} x {Amount(module.Capacity)}"));

    private static string Format(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
