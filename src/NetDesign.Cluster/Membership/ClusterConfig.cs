using Akka.Configuration;

namespace NetDesign.Cluster.Membership;

/// <summary>The built-in configuration, under a user's changes.</summary>
internal sealed record ClusterConfig(Config Hocon, TimeSpan FailureTimeout, TimeSpan RetryTime)
{
    private const int MostBytes = 1 << 20;

    public static ClusterConfig Load(string? path)
    {
        var builtIn = ConfigurationFactory.FromResource<ClusterConfig>("netdesign.conf");
        if (path is null)
            return Of(builtIn);
        try
        {
            var changes = ConfigurationFactory.ParseString(Read(path));
            RequireKnown(changes, "", ["netdesign", "akka"]);
            RequireKnown(changes.GetConfig("netdesign"), "netdesign.", [.. KeysOf(builtIn.GetConfig("netdesign"))]);
            return Of(changes.WithFallback(builtIn));
        }
        catch (Exception error)
        {
            // The parser throws exceptions of many kinds.
            throw new InputException($"{path}: cannot use this configuration: {error.Message}", error);
        }
    }

    private static string Read(string path)
    {
        using var reader = new StreamReader(path);
        var text = new char[MostBytes];
        var length = reader.ReadBlock(text);
        return length < MostBytes ? new string(text, 0, length) : throw new FormatException("it is larger than 1 MB");
    }

    private static ClusterConfig Of(Config hocon) =>
        new(hocon, Duration(hocon, "netdesign.failure-timeout", TimeSpan.FromSeconds(1)), Duration(hocon, "netdesign.retry-time", TimeSpan.Zero));

    private static TimeSpan Duration(Config hocon, string key, TimeSpan least)
    {
        try
        {
            var time = hocon.GetTimeSpan(key, allowInfinite: false);
            return time >= least ? time : throw new FormatException("too short");
        }
        catch (Exception error) when (error is FormatException or OverflowException or ArgumentException)
        {
            throw new FormatException($"{key} must be a time such as '20 s', of at least {least.TotalSeconds} s", error);
        }
    }

    private static IEnumerable<string> KeysOf(Config? section) => section.IsNullOrEmpty() ? [] : section!.AsEnumerable().Select(entry => entry.Key);

    private static void RequireKnown(Config? section, string prefix, string[] known)
    {
        if (KeysOf(section).Except(known).FirstOrDefault() is { } key)
            throw new FormatException($"there is no setting '{prefix}{key}'; there are {string.Join(" and ", known.Select(each => prefix + each))}");
    }
}
