namespace NetDesign;

/// <summary>What an instance file leaves open.</summary>
public sealed record ReadOptions
{
    /// <summary>For an SNDlib network, a model name such as <c>D-B-M-N-C-A-N-N</c> or a model file; null chooses one.</summary>
    public string? Model { get; init; }

    /// <summary>For a CSV table of links, the CSV table of demands.</summary>
    public string? DemandsPath { get; init; }

    /// <summary>The most modules on any link; null for no limit. A link's own lower limit stays.</summary>
    public int? MaxModules { get; init; }

    /// <summary>Receives a sentence for each choice that the reader made, such as the model.</summary>
    public Action<string>? OnNotice { get; init; }
}
