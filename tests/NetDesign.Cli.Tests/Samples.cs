namespace NetDesign.Tests;

/// <summary>Instances whose answers can be worked out by hand, and one that takes hours.</summary>
internal static class Samples
{
    /// <summary>
    /// 12 units from 1 to 3, in modules of 10. Directly: 2 x 50 + 12 x 3 = 136. Through 2: 4 x 20 + 12 x 2 = 104.
    /// One module each way: 50 + 40 + 10 x 2 + 2 x 3 = 116.
    /// </summary>
    public const string Small = "MULTIGEN.DAT:\n3 3 1\n1 2 1 10 20 1 1\n2 3 1 10 20 1 2\n1 3 3 10 50 1 3\n1 3 12\n";

    public const double SmallOptimum = 104;

    /// <summary>The optimum with one module a link.</summary>
    public const double SmallFixedChargeOptimum = 116;

    /// <summary>No link leads from 2 to 1.</summary>
    public const string Unreachable = "MULTIGEN.DAT:\n2 1 1\n1 2 1 10 20 1 1\n2 1 5\n";

    public static string Hard { get; } = Repository.PathOf("instances/generated/tg519a.dow");
}
