namespace NetDesign.Cluster.Membership;

/// <summary>Keeps a peer that knocks again and again from filling the log. Safe on any thread.</summary>
internal sealed class Complaints
{
    private const long QuietMilliseconds = 10_000;

    private long next;

    public bool IsDue()
    {
        var (now, due) = (Environment.TickCount64, Volatile.Read(ref next));
        return now >= due && Interlocked.CompareExchange(ref next, now + QuietMilliseconds, due) == due;
    }
}
