namespace NetDesign;

/// <summary>Which routes a result takes, of those that cost no more on its purchases.</summary>
public enum RoutePreference
{
    /// <summary>The least sum of amount times length. A link without a length counts 1.</summary>
    ShortPaths,

    /// <summary>The least highest utilisation first, and then the same.</summary>
    Balanced,
}
