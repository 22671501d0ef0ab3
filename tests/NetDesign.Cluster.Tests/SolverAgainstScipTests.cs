namespace NetDesign.Tests;

/// <summary>The public entry point, with real actors and threads, against SCIP on the plain model.</summary>
public sealed class SolverAgainstScipTests
{
    [Theory]
    [InlineData(1, 300)]
    [InlineData(3, 315)]
    public async Task The_solver_proves_the_optimum_of_random_networks(int workers, int firstSeed)
    {
        foreach (var seed in Enumerable.Range(firstSeed, 15))
        {
            var known = KnownOptimum.Of(RandomNetworks.Create(seed));
            var options = new SolveOptions { Workers = workers, Seed = seed, TimeLimit = TimeSpan.FromMinutes(2) };
            var result = await Solver.SolveAsync(known.Network, options, null, CancellationToken.None);
            Assert.True(Record.Exception(() => known.AssertProvedBy(result)) is null, $"seed {seed}: {result}, but SCIP says {known.Cost}");
        }
    }
}
