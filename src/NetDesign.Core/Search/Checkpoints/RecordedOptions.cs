using static System.FormattableString;

namespace NetDesign.Search.Checkpoints;

/// <summary>
/// What a checkpoint notes of the general model, so that a refusal can name the option or column that has changed.
/// Whether it is refused is for the fingerprints to say.
/// </summary>
internal static class RecordedOptions
{
    private const string Scale = "--scale-demand", Tables = "--demands";

    private static readonly string[] WithValues = [Feature.Survive, Feature.Budget, Feature.MaxUtilisation, Feature.DiscountRate, Scale];

    /// <summary>
    /// A value or a hash for each part that is in use. A plain network has none, unless its demand was scaled.
    /// </summary>
    public static Dictionary<string, string> Of(Network network)
    {
        var options = network.Features.ToDictionary(
            feature => feature == Feature.Tables ? Tables : feature, feature => feature switch
        {
            Feature.Survive =>
                network.Requirements.Survive.ToString().Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant(),
            Feature.Budget => Invariant($"{network.Requirements.Budget}"),
            Feature.MaxUtilisation => Invariant($"{network.Requirements.MaxUtilisation}"),
            Feature.DiscountRate => Invariant($"{network.Requirements.DiscountRate}"),
            _ => Convert.ToHexString(Fingerprint.OfFeature(network, feature)),
        });
        if (network.DemandScale != 1)
            options[Scale] = Invariant($"{network.DemandScale}");
        return options;
    }

    /// <summary>Names the first difference between a checkpoint's options and a network's, or returns null.</summary>
    /// <param name="recorded">The checkpoint's options.</param>
    /// <param name="network">This run's network.</param>
    /// <param name="ofParts">What <see cref="RecordedParts"/> has found.</param>
    public static string? Difference(Dictionary<string, string>? recorded, Network network, string? ofParts)
    {
        var (earlier, now) = (recorded ?? [], Of(network));
        string? FirstChanged(IEnumerable<string> names) =>
            names.FirstOrDefault(name => earlier.GetValueOrDefault(name) != now.GetValueOrDefault(name));

        // A scale changes the demands too, and a row that moves changes the hashes, so each cause comes before its effects.
        if (FirstChanged(WithValues) is { } option)
            return $"the checkpoint was written with {Flag(option, earlier)}, and this run has {Flag(option, now)}";
        var (inEither, inBoth) = (earlier.Keys.Union(now.Keys), earlier.Keys.Intersect(now.Keys));
        var feature = inEither.Except(inBoth).FirstOrDefault() ?? (ofParts is null ? FirstChanged(inBoth) : null);
        return feature is null ? ofParts : $"the checkpoint and this run differ in {feature}";
    }

    private static string Flag(string name, Dictionary<string, string> options) =>
        options.TryGetValue(name, out var value) ? $"{name} {value}" : $"no {name}";
}
