using MessagePack;

namespace NetDesign.Cluster.Wire;

/// <summary>Holds this assembly's generated formatters, whose default name is taken by those of the jobs.</summary>
[GeneratedMessagePackResolver]
internal sealed partial class WireResolver;
