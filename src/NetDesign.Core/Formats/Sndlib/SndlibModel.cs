namespace NetDesign.Formats.Sndlib;

/// <summary>An SNDlib model that can be solved, by its name, such as D-B-M-N-C-A-N-N.</summary>
internal sealed record SndlibModel
{
    private SndlibModel(string name) => Name = name;

    /// <summary>The eight positions of a name, in order.</summary>
    public static IReadOnlyList<Aspect> Aspects { get; } =
    [
        new("DEMAND_MODEL", [new('D', "DIRECTED"), new('U', "UNDIRECTED")]),
        new("LINK_MODEL", [new('D', "DIRECTED"), new('B', "BIDIRECTED"), new('U', "UNDIRECTED")]),
        new("LINK_CAPACITY_MODEL",
        [
            new('M', "MODULAR_LINK_CAPACITIES"), new('S', "SINGLE_MODULAR_CAPACITIES"), new('E', "EXPLICIT_LINK_CAPACITIES"),
            new('L', "LINEAR_LINK_CAPACITIES", "linear link capacities"),
        ]),
        new("FIXED_CHARGE_MODEL", [new('Y', "YES"), new('N', "NO")]),
        new("ROUTING_MODEL",
            [new('C', "CONTINUOUS"), new('I', "INTEGER"), new('S', "SINGLE_PATH")],
            "routing by link weights"),
        new("ADMISSIBLE_PATH_MODEL", [new('A', "ALL_PATHS"), new('E', "EXPLICIT_LIST")]),
        new("HOP_LIMIT_MODEL", [new('N', "IGNORE_HOP_LIMITS"), new('Y', "INDIVIDUAL_HOP_LIMITS")]),
        new("SURVIVABILITY_MODEL",
        [
            new('N', "NO_SURVIVABILITY"), new('U', "UNRESTRICTED_FLOW_RECONFIGURATION"), new('P', "ONE_PLUS_ONE_PROTECTION"),
            new('S', "SHARED_PATH_PROTECTION", "shared path protection"),
        ]),
    ];

    public string Name { get; }

    public LinkDirection Direction =>
        Name[2] switch { 'D' => LinkDirection.Directed, 'B' => LinkDirection.Bidirected, _ => LinkDirection.Undirected };

    public bool SmallestModuleOnly => Name[4] == 'S';

    public bool AtMostOneModule => Name[4] == 'E';

    public bool CountsSetupCost => Name[6] == 'Y';

    public Survivability Survive => Name[14] == 'U' ? Survivability.Links : Survivability.None;

    public bool ListsPaths => Name[10] == 'E';

    /// <summary>A demand with the rules of this model. It keeps its own routing unit and hop limit only where they count.</summary>
    public Commodity Govern(Commodity demand) => demand with
    {
        Routing = Name[8] == 'S' ? RoutingMode.SinglePath : RoutingMode.Split,
        RoutingUnit = Name[8] == 'I' ? demand.RoutingUnit ?? 1 : null,
        MaxHops = Name[12] == 'Y' ? demand.MaxHops : null,
        Protection = Name[14] == 'P' ? Protection.Dedicated : Protection.Reroute,
    };

    public static bool IsName(string text) =>
        text.Length == 2 * Aspects.Count - 1
            && text.Index().All(at => at.Index % 2 == 0 ? char.IsAsciiLetterOrDigit(at.Item) : at.Item == '-');

    /// <summary>Takes a text that passed <see cref="IsName"/>, and refuses what is not solved by naming the feature.</summary>
    public static SndlibModel Named(string name)
    {
        name = name.ToUpperInvariant();
        foreach (var (position, aspect) in Aspects.Index())
            aspect.Accept(name[2 * position].ToString(), choice => choice.Letter.ToString());

        // On a shared capacity the direction of a demand changes nothing. Elsewhere it would have to be chosen.
        return name[0] == 'U' && name[2] != 'U'
            ? throw new InputException("netdesign does not solve undirected demands on directed or bidirected links")
            : new SndlibModel(name);
    }

    /// <summary>
    /// One value of an aspect: its letter in names, its word in model files, and the feature if it is not solved.
    /// </summary>
    internal sealed record Choice(char Letter, string Word, string? Unsolved = null);

    /// <summary>
    /// One position of a name. Where <paramref name="Unsolved"/> is given, it names every value that is not listed.
    /// </summary>
    internal sealed record Aspect(string Key, Choice[] Choices, string? Unsolved = null)
    {
        public char Accept(string value, Func<Choice, string> spelling)
        {
            var choice = Choices.FirstOrDefault(choice => spelling(choice) == value);
            if (choice is { Unsolved: null })
                return choice.Letter;
            var solved = string.Join(" or ", Choices.Where(choice => choice.Unsolved is null).Select(spelling));
            var found = $"{Key} is {Text.Names.Quote(value)}, and must be {solved}";
            throw new InputException(
                (choice?.Unsolved ?? Unsolved) is { } feature ? $"netdesign does not solve {feature} ({found})" : found);
        }
    }
}
