using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace NetDesign.Cli.Commands;

/// <summary>Numeric options that say what they expect when they refuse a value.</summary>
internal static class NumberOption
{
    /// <summary>An option that takes no digit separators, so that "0,01" is refused and not read as 1.</summary>
    public static Option<T?> Create<T>(string name, string valueName, string description, string expected, Func<T, bool> accepts)
        where T : struct, INumber<T> => new(name)
        {
            HelpName = valueName,
            Description = description,
            CustomParser = argument =>
            {
                var text = argument.Tokens[0].Value;
                if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && T.IsFinite(value) && accepts(value))
                    return value;
                argument.AddError($"{name} needs {expected}, not '{text}'");
                return null;
            },
        };
}
