using System.CommandLine;

namespace NetDesign.Cli.Commands;

/// <summary><c>--prefer</c>, which <c>solve</c> and <c>assess</c> share.</summary>
internal sealed class PreferOption
{
    public Option<string> Option { get; } = new Option<string>("--prefer")
    {
        HelpName = "short|balanced",
        Description = "Of the routes that cost no more: the shortest (default), or those with the least highest utilisation.",
    }.AcceptOnlyFromAmong("short", "balanced");

    public RoutePreference Read(ParseResult parsed) =>
        parsed.GetValue(Option) == "balanced" ? RoutePreference.Balanced : RoutePreference.ShortPaths;
}
