namespace NetDesign.Formats;

/// <summary>The options that decide which problem a file states. Results record them, so that they can be rechecked.</summary>
/// <param name="Model">The name of the SNDlib model, never a path; null for other formats.</param>
/// <param name="MaxModules">The limit that was put on every link.</param>
internal sealed record InstanceSettings(string? Model = null, int? MaxModules = null);

/// <summary>A network and how it was read.</summary>
internal sealed record Instance(Network Network, InstanceSettings Settings);
