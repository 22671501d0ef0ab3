namespace NetDesign.Formats;

/// <summary>The options that decide which problem a file states. Results record them, so that they can be rechecked.</summary>
/// <param name="Model">The name of the SNDlib model, never a path; null for other formats.</param>
/// <param name="MaxModules">The limit that was put on every link.</param>
internal sealed record InstanceSettings(string? Model = null, int? MaxModules = null)
{
    /// <summary>Null where neither the options nor the file's model asked for any.</summary>
    public Survivability? Survive { get; init; }

    /// <summary>
    /// The failures themselves, never their file: a result must not decide which files are opened. Null for none.
    /// </summary>
    public IReadOnlyList<NamedFailure>? Failures { get; init; }

    public double? Budget { get; init; }

    /// <summary>The periods themselves, as with the failures. Null for none.</summary>
    public IReadOnlyList<Period>? Periods { get; init; }

    public double? DiscountRate { get; init; }

    public double? ScaleDemand { get; init; }

    public double? MaxUtilisation { get; init; }

    /// <summary>The purchases of <c>--keep</c> themselves, never their file. Null for none.</summary>
    public IReadOnlyList<KeptLink>? Kept { get; init; }

    public RouteSettings Routes { get; init; } = new();

    /// <summary>Null where the tables were read with no word from the user.</summary>
    public TableSettings? Tables { get; init; }

    /// <summary>These settings, with what the network requires and the options that made it so.</summary>
    public InstanceSettings With(Network network, ReadOptions options) => this with
    {
        Survive = network.Requirements.Survive == Survivability.None ? options.Survive : network.Requirements.Survive,
        Failures = network.Requirements.Failures.Count == 0
            ? null
            : [.. network.Requirements.Failures.Select(failure => NamedFailure.Of(failure, network))],
        Budget = network.Requirements.Budget,
        Periods = network.Timeline?.Periods,
        DiscountRate = options.DiscountRate,
        ScaleDemand = options.ScaleDemand,
        MaxUtilisation = options.MaxUtilisation,
        Routes = RouteSettings.Of(options),
    };
}

/// <summary>A network and how it was read.</summary>
internal sealed record Instance(Network Network, InstanceSettings Settings)
{
    /// <summary>What the readers chose or doubted, a sentence each.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>
    /// The same network with positions in place of ids from a heading such as "link_id"; null if it has no such ids.
    /// Version 0.1 did not know those headings, so its results and checkpoints name links and demands by position.
    /// </summary>
    public Lazy<Network>? Numbered { get; init; }

    /// <summary>The ids that are only their link's position in the file.</summary>
    public IReadOnlySet<string> NumberedLinks { get; init; } = new HashSet<string>();

    /// <summary>The result with the notices before its own notes.</summary>
    public SolveResult Annotate(SolveResult result) =>
        result with { Kept = KeptLink.AllOf(Network), Notes = [.. Notices, .. result.Notes.Except(Notices)] };
}
