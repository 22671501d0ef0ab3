namespace NetDesign;

internal static class Tune
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double?> Cache = new();
    public static double Get(string name, double value) => Cache.GetOrAdd(name, n => Environment.GetEnvironmentVariable("T_" + n) is { } s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : null) ?? value;
    public static int Int(string name, int value) => (int)Get(name, value);
    public static readonly bool Verbose = Get("v", 0) > 0;
    public static void Log(string text) { if (Verbose) System.Diagnostics.Trace.WriteLine(text); }
}
