using System.Globalization;
using static System.FormattableString;

namespace NetDesign.Formats.Text;

/// <summary>One value of a file, as written.</summary>
internal readonly record struct Field(string Text, Place Place)
{
    public string Quoted => Names.Quote(Text);

    public bool IsNumber => double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private string Hint => Text.Contains(',') ? "; use a decimal point and no thousands separators" : "";

    /// <summary>A finite number of either sign.</summary>
    public double Number(string what)
    {
        if (!double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
            throw Place.Error($"the {what} {Quoted} is not a number{Hint}");
        if (!double.IsFinite(value))
            throw Place.Error($"the {what} {Quoted} is not a finite number");
        if (Math.Abs(value) > Limits.Magnitude)
            throw Place.Error(Invariant($"the {what} {Quoted} is beyond the limit of {Limits.Magnitude:0e0}"));

        // Turns -0 into 0, which prints and hashes as people expect.
        return value + 0.0;
    }

    /// <summary>A cost, capacity or amount.</summary>
    public double Quantity(string what) => Number(what) is >= 0 and var value ? value : throw Place.Error($"the {what} {Quoted} is negative");

    public long Count(string what) =>
        Quantity(what) is var value && double.IsInteger(value) ? (long)value : throw Place.Error($"the {what} {Quoted} is not a whole number");

    /// <summary>The index of something that the file numbers from 1.</summary>
    public int Position(string what, int count) => Number(what) is >= 1 and var value && value <= count && double.IsInteger(value)
        ? (int)value - 1
        : throw Place.Error($"unknown {what} {Quoted}: the header numbers them from 1 to {count}");
}
