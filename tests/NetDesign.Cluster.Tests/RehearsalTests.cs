using NetDesign.Cluster.Hosting;
using NetDesign.Jobs;

namespace NetDesign.Tests;

public sealed class RehearsalTests
{
    [Fact]
    public void A_rehearsal_reaches_a_design_job_and_the_root()
    {
        using var rehearsal = new Rehearsal();
        Assert.Equal([JobKind.Design, JobKind.Root], rehearsal.Run().Take(2));
    }
}
