namespace NetDesign.Tests;

/// <summary>Finds files of the checkout, and the public instances that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>A public data file. Skips the calling test where the data is absent.</summary>
    public static string PublicData(string relative)
    {
        var folder = Environment.GetEnvironmentVariable("NETDESIGN_DATA") ?? Path.Combine(Root, "..", "shared", "data");
        Assert.SkipUnless(Directory.Exists(folder), "The public instances are absent; set NETDESIGN_DATA to their folder.");
        return Path.GetFullPath(Path.Combine(folder, relative));
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Distributed.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
