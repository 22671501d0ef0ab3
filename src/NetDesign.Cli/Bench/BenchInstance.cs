using System.Globalization;
using NetDesign.Formats.Results;
using NetDesign.Generation;

namespace NetDesign.Cli.Bench;

/// <summary>An instance file, the options that complete it, and what is known of its answer.</summary>
internal sealed record BenchInstance(string Path, ReadOptions Options)
{
    public string? Group { get; init; }

    /// <summary>How to draw the instance, if it is a cell of the <see cref="Grid"/>.</summary>
    public TownsRecipe? Recipe { get; init; }

    public Reference Reference { get; init; } = new(null, null, null);

    /// <summary>Tells apart the problems that one file can state. Empty for the file as it is.</summary>
    public string Model => string.Join(' ', new[]
    {
        Options.Model,
        Options.MaxModules switch { null => null, 1 => "binary", var most => $"max-modules={most}" },
        System.IO.Path.GetFileName(Options.DemandsPath),
    }.OfType<string>().Concat(Requirements().Select(option => $"{option.Name[2..]}={System.IO.Path.GetFileName(option.Value)}")));

    /// <summary>The same instance on a command line. A full path cannot be taken for an option.</summary>
    public IEnumerable<string> Arguments() =>
    [
        System.IO.Path.GetFullPath(Path),
        .. Option("--model", Options.Model),
        .. Option("--max-modules", Options.MaxModules?.ToString(CultureInfo.InvariantCulture)),
        .. Option("--demands", Options.DemandsPath),
        .. Requirements().SelectMany(option => Option(option.Name, option.Value)),
    ];

    public Network Read() => NetworkReader.Read(Path, Options);

    /// <summary>The thesis's name for networks of about this size.</summary>
    public static string GroupOf(
        Network network) => (network.Nodes.Count, network.Links.Count, network.Commodities.Count) switch
        {
            (20, >= 225 and <= 300, >= 39 and <= 40) => "P",
            (30, >= 500 and <= 700, 100) => "M",
            (20, >= 225 and <= 300, 200) => "G",
            (30, >= 500 and <= 700, 400) => "TG",
            _ => "other",
        };

    private IEnumerable<(string Name, string? Value)> Requirements()
    {
        (string Name, string? Value)[] all =
        [
            .. Options.MoreDemandsPaths.Select(path => ("--demands", (string?)path)),
            ("--survive", Options.Survive is { } survive ? ResultFormat.NameOf(survive) : null),
            ("--failures", Options.FailuresPath),
            ("--budget", Options.Budget?.ToString(CultureInfo.InvariantCulture)),
            ("--scale-demand", Options.ScaleDemand?.ToString(CultureInfo.InvariantCulture)),
            ("--max-utilisation", Options.MaxUtilisation?.ToString(CultureInfo.InvariantCulture)),
        ];
        return all.Where(option => option.Value is not null);
    }

    private static string[] Option(string name, string? value) => value is null ? [] : [name, value];
}
