using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>
/// How much failure is put up with. A failed job earns strikes: few when its worker vanished, which is usually the
/// machine's fault, and more when it threw, which will probably happen again.
/// </summary>
internal sealed class FailurePolicy
{
    public const int StrikesForLoss = 1;
    public const int StrikesForError = 3;

    /// <summary>A node with this many waits while the rest of the search goes on.</summary>
    public const int StrikesToSetAside = 3;

    /// <summary>A node, the root or design jobs in a row with this many are not tried again in this run.</summary>
    public const int StrikesToGiveUp = 9;

    /// <summary>Errors in a row in one process; see <see cref="ProcessHealth"/>.</summary>
    public const int ErrorsToRestProcess = 2;

    /// <summary>With more set aside than this, the fault is not in single nodes, and the run ends with an error.</summary>
    public const int MostSetAside = 1000;

    private int rootStrikes;
    private int designStrikes;
    private long firstUncountedDesign;

    public bool RootIsHopeless => rootStrikes >= StrikesToGiveUp;

    public bool DesignsAreHopeless => designStrikes >= StrikesToGiveUp;

    /// <summary>What has failed is tried again once the work done has grown by a quarter.</summary>
    public static bool IsRetryDue(long failedAtWork, long work) => work - failedAtWork > failedAtWork / 4;

    public void Succeeded(Lease lease)
    {
        if (lease.Kind == JobKind.Design && !DesignsAreHopeless)
            designStrikes = 0;
    }

    /// <summary>Counts a failure. Design jobs that were out together count once, as when a host with many workers dies.</summary>
    public void Failed(Lease lease, int strikes, long nextLease)
    {
        if (lease.Kind == JobKind.Root)
            rootStrikes += strikes;
        if (lease.Kind == JobKind.Design && strikes > 0 && lease.Id >= firstUncountedDesign)
            (designStrikes, firstUncountedDesign) = (designStrikes + strikes, nextLease);
    }
}
