namespace NetDesign;

/// <summary>A node of the network.</summary>
/// <param name="Name">The name that results use.</param>
/// <param name="X">The longitude or abscissa, where known. Only drawings use it.</param>
/// <param name="Y">The latitude or ordinate, where known.</param>
public sealed record Site(string Name, double? X = null, double? Y = null);
