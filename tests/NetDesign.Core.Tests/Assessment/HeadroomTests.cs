using NetDesign.Assessment;
using NetDesign.Tests.Rerouting;

namespace NetDesign.Tests.Assessment;

public class HeadroomTests
{
    [Fact]
    public void The_headroom_is_the_factor_that_an_LP_over_all_paths_finds()
    {
        var fitting = 0;
        for (var seed = 0; seed < 100; seed++)
        {
            var network = BuiltNetworks.Create(seed);
            var expected = network.Scenarios.Min(scenario =>
            {
                using var lp = new ListedPathsLp(network, scenario, scalesDemand: true);
                return -lp.Minimise(-1 * lp.Factor);
            });

            var found = Assessor.Assess(network, Plan.Of(network, []), default);

            // The LP stops at a million where nothing must be carried.
            Assert.True(Math.Abs(Math.Min(1e6, found.Headroom.Value) - expected) <= 1e-8 * expected + 1e-12, $"seed {seed}: {found.Headroom}, not {expected}");
            Assert.Equal(found.Headroom >= 1, found.Fits);
            Assert.True(!found.Fits || found.Scenarios.All(scenario => scenario.Routes is not null), $"seed {seed}");
            fitting += found.Fits ? 1 : 0;
        }

        Assert.InRange(fitting, 20, 90);
    }
}
