using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Routing;

namespace NetDesign.Heuristics;

/// <summary>
/// Gives designs for all scenarios with no relaxation. It routes each demand table, and then the paths that each
/// failure breaks, on shortest paths where a link's length is the price of the levels that it would have to add.
/// Afterwards it lowers links one at a time while every scenario still fits. It serves any problem.
/// </summary>
internal sealed class GreedyProtection(Designer designer, WorkMeter meter) : IHeuristic
{
    private readonly Problem problem = designer.Problem;
    private readonly Router router = designer.Router;
    private readonly LinkLowering lowering = new(designer, meter);

    public void Run(Elite[] elites, Random random, double workLimit)
    {
        do
        {
            if (lowering.IsDone)
                Construct(random);
            else
                lowering.Continue(workLimit);
        }
        while (meter.Spent < workLimit && !meter.IsCancelled);
    }

    private void Construct(Random random)
    {
        // Where links are too small for greedy paths, the LP must route on all that can be bought.
        var seller = new Seller(problem, random);
        var levels = Protect(seller, random) ? seller.Levels : Array.ConvertAll(problem.Staircases, stairs => stairs.Top);
        lowering.Begin(designer.Build(levels)?.Design.Levels ?? levels, random);
    }

    private bool Protect(Seller seller, Random random)
    {
        Route[] intact = [];
        for (var index = 0; index < problem.Scenarios.Length && !meter.IsCancelled; index++)
        {
            var (scenario, plain, detours) = (problem.Scenarios[index], problem.FlowsOf(index), router.DetoursOf(index));
            var (capacities, before) = (problem.CapacitiesIn(index, problem.CapacitiesOf(seller.Levels)), detours.Work);
            seller.Begin(scenario.FailedLinks, capacities, paysForFlow: index == 0);
            var largestFirst =
                Enumerable.Range(0, plain.Commodities.Length).Where(commodity => plain.Commodities[commodity].NeedsRouting)
                .OrderByDescending(commodity => plain.Commodities[commodity].Amount * (1 + random.NextDouble()));
            var routing = problem.CanFollowIntact(index)
                ? detours.Mend(intact, capacities, seller)
                : detours.Build(largestFirst, capacities, seller);
            meter.Add(5 + detours.Work - before);
            if (routing is null)
                return false;
            router.Remember(index, routing);
            intact = scenario.Failure is null ? routing.Routes : intact;
        }

        return true;
    }

    private sealed class Seller(Problem problem, Random random) : ICapacitySeller
    {
        /// <summary>Capacity that is there already counts this share of its price, so that detours stay short.</summary>
        private const double Rent = 0.3;

        private readonly double[] noise = [.. problem.Links.Select(_ => 0.8 + 0.4 * random.NextDouble())];
        private (int[] Failed, double[] Capacities, bool PaysForFlow) scenario = ([], [], false);

        public int[] Levels { get; } = Array.ConvertAll(problem.Staircases, stairs => stairs.Lowest);

        public void Begin(int[] failed, double[] capacities, bool paysForFlow) =>
            scenario = (failed, capacities, paysForFlow);

        public double Quote(int link, double load, double amount)
        {
            // An added arc costs nothing and cannot grow.
            if (link >= Levels.Length)
                return Tolerances.Fits(scenario.Capacities[link], load - amount) ? double.PositiveInfinity : 0;
            var (stairs, level) = (problem.Staircases[link], Levels[link]);
            var needed = Tolerances.Fits(load, stairs.Capacity(level)) ? level : stairs.LevelFor(load);
            if (needed > stairs.Top || scenario.Failed.Contains(link))
                return double.PositiveInfinity;
            var perUnit = Rent * stairs.Cost(stairs.Top) / stairs.Capacity(stairs.Top) + (scenario.PaysForFlow
                ? problem.Links[link].UnitCost
                : 0);
            return noise[link] * (stairs.Cost(needed) - stairs.Cost(level) + amount * perUnit);
        }

        public double Sell(int link, double load)
        {
            if (link >= Levels.Length)
                return scenario.Capacities[link];
            Levels[link] = Math.Max(Levels[link], problem.Staircases[link].LevelFor(load));
            return problem.Staircases[link].Capacity(Levels[link]);
        }
    }
}
