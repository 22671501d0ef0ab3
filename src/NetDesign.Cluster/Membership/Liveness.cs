namespace NetDesign.Cluster.Membership;

/// <summary>
/// Judges a peer by its silence. That is counted in this process's own heartbeats, not read from a clock, so a process that
/// was itself frozen or starved blames nobody.
/// </summary>
internal sealed class Liveness(TimeSpan failureTimeout)
{
    public static readonly TimeSpan BeatInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>Packets that were on their way still arrive after the news of a broken connection; they prove nothing.</summary>
    private static readonly TimeSpan Stragglers = TimeSpan.FromMilliseconds(500);

    private TimeSpan? sinceBreak;

    public TimeSpan Silence { get; private set; }

    /// <summary>A killed process shows as a broken connection that does not come back, so there is less need to wait.</summary>
    public bool IsLost => Silence > (sinceBreak is null ? failureTimeout : failureTimeout / 4 + Stragglers);

    public void Beat()
    {
        Silence += BeatInterval;
        sinceBreak += BeatInterval;
    }

    public void Heard()
    {
        Silence = TimeSpan.Zero;
        if (sinceBreak >= Stragglers)
            sinceBreak = null;
    }

    public void ConnectionBroke() => sinceBreak ??= TimeSpan.Zero;
}
