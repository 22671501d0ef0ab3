namespace NetDesign.Tests.Search;

public sealed class AvailableMemoryTests
{
    [Theory]
    [InlineData(null, null, 64_000)]
    [InlineData("4000", null, 3000)]
    [InlineData(null, "500", 3000)]
    [InlineData("0", null, 64_000)]
    [InlineData("999999999999999", null, 64_000)]
    [InlineData("plenty", null, 64_000)]
    public void A_Slurm_job_has_three_quarters_of_what_it_was_granted_on_its_node(string perNode, string perCpu, long megabytes)
    {
        var variables = new Dictionary<string, string>
        {
            ["SLURM_MEM_PER_NODE"] = perNode,
            ["SLURM_MEM_PER_CPU"] = perCpu,
            ["SLURM_CPUS_ON_NODE"] = "8",
        };
        Assert.Equal(megabytes << 20, AvailableMemory.Within(64_000L << 20, variables.GetValueOrDefault));
    }
}
