using NetDesign.Generation;
using NetDesign.Heuristics;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Tests.Heuristics;

public sealed class OriginAnnealingTests
{
    public static TheoryData<LinkDirection, bool> Kinds => new(
        from direction in Enum.GetValues<LinkDirection>()
        from survives in (bool[])[false, true]
        select (direction, survives));

    [Fact]
    public void The_vector_code_agrees_with_plain_loops() => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        var random = new Random(seed);
        int[] row = Draw(), other = Draw(), result = new int[row.Length];

        var loads = Lanes.Add(row, -1, other, result);
        Assert.Equal(row.Zip(other, (flow, shift) => flow - shift), result);
        Assert.Equal((result.Where(flow => flow > 0).Sum(), -result.Where(flow => flow < 0).Sum()), loads);

        Lanes.Along(row, 1, bothWays: seed % 2 == 0, result);
        Assert.Equal(row.Select(flow => seed % 2 == 0 ? -flow : Math.Max(0, -flow)), result);

        int[] common = [.. result.Zip(other, (one, two) => one * two <= 0 ? 0 : Math.Sign(one) * Math.Min(Math.Abs(one), Math.Abs(two)))];
        Lanes.Narrow(other, 0, result);
        Assert.Equal(common, result);

        int[] rationed = [.. row];
        Lanes.Ration(rationed, seed, 17, 5);
        Assert.Equal((17, 5), Lanes.Loads(rationed));
        Assert.All(rationed.Zip(row), lane => Assert.InRange(lane.First, Math.Min(0, lane.Second), Math.Max(0, lane.Second)));

        int[] Draw() => [.. Enumerable.Range(0, 3 * Lanes.Padding).Select(_ => random.Next(-9, 10))];
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void After_any_moves_the_flows_cost_what_the_checker_says(LinkDirection direction, bool survives)
    {
        var (problem, random) = (Towns(12, direction, survives, unitCost: 7), new Random(1));
        var corridors = new Corridors(problem);
        var search = new CorridorSearch(corridors);
        var plan = new FlowPlan(corridors, OriginTrees.Route(corridors, search, 0, corridors.Prices));
        var annealer = new PlanAnnealer(corridors, search, plan, problem.Scenarios);
        var cooling = new Cooling(corridors, annealer);
        for (var round = 0; round < 5; round++)
        {
            Assert.InRange(cooling.Run(2e3, () => random).Sum(), 2e3, 2e4);
            var flows = new ScenarioFlows(problem, corridors, [plan.Rows()]);
            var bypass = new Bypass(corridors, search);
            var detours = new FailureDetours(problem, corridors, bypass, plan, flows);
            Assert.All(Enumerable.Range(0, problem.Scenarios.Length), scenario => Assert.True(detours.Clear(scenario, random)));
            var negotiation = new Negotiation(problem, corridors, bypass, flows);
            Assert.Equal(plan.Cost, negotiation.Cost, 1e-3);

            Assert.InRange(negotiation.Run(2e3, () => random).Sum(), 2e3, 4e3);

            // Flow that goes round in a circle is dropped from the routes, which can only save.
            var maker = new RouteMaker(problem, corridors);
            Assert.Equal(12, maker.Make(negotiation.Best).Count());
            var (routes, reroutes) = maker.Made;
            Assert.InRange(problem.Fit(routes, reroutes).Cost, 0.98 * negotiation.Cost, negotiation.Cost + 1e-3);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_demands_of_a_failed_site_get_no_routes_wherever_they_are_dropped(bool everywhere)
    {
        var drawn = TownsGenerator.Generate(new TownsRecipe(10));
        var ring = drawn.Nodes.Select((_, node) => drawn.Links[0] with { Id = $"ring{node}", From = node, To = (node + 1) % 10 });
        var problem = Problem.Of(new Network(drawn.Nodes, drawn.Links.Concat(ring), drawn.Commodities)
            .WithRequirements(new Requirements { Survive = Survivability.Sites }));
        var (corridors, random) = (new Corridors(problem), new Random(1));
        var search = new CorridorSearch(corridors);
        var (plan, bypass) = (new FlowPlan(corridors, OriginTrees.Route(corridors, search, 0, corridors.Prices)), new Bypass(corridors, search));
        var flows = new ScenarioFlows(problem, corridors, [plan.Rows()]);
        var detours = new FailureDetours(problem, corridors, bypass, plan, flows) { DropsEverywhere = everywhere };
        Assert.All(Enumerable.Range(0, problem.Scenarios.Length), scenario => Assert.True(detours.Clear(scenario, random)));
        var (negotiation, maker) = (new Negotiation(problem, corridors, bypass, flows), new RouteMaker(problem, corridors));

        Assert.NotEmpty(negotiation.Run(1e4, () => random).ToList());
        Assert.NotEmpty(maker.Make(negotiation.Best).ToList());

        Assert.InRange(problem.Fit(maker.Made.Routes, maker.Made.Reroutes).Cost, 0.8 * negotiation.Cost, negotiation.Cost + 1e-3);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_comes_within_a_few_percent_of_the_optimum_that_scip_finds(LinkDirection direction, bool survives)
    {
        var network = TownsGenerator.Generate(new TownsRecipe(survives ? 4 : 6, MostDemands: 6, direction))
            .WithRequirements(new Requirements { Survive = survives ? Survivability.Links : Survivability.None });
        var optimum = KnownOptimum.Of(network).Cost;
        Assert.InRange(Best(Problem.Of(network), 3e4).Cost, optimum * (1 - 1e-7), optimum * 1.03);
    }

    [Fact]
    public void It_finds_designs_for_most_networks_of_the_general_model_that_it_serves()
    {
        var problems = Enumerable.Range(0, 150).Select(seed => new GeneralNetworks(seed).Create())
            .Select(network => Problem.Of(network.WithRequirements(network.Requirements with { Budget = null })))
            .Where(problem => OriginAnnealing.Serves(problem) && CanBeRouted(problem))
            .ToList();
        Assert.Contains(problems, problem => problem.SurvivesAnySite);
        Assert.Contains(problems, problem => problem.Tables.Length > 1);
        Assert.InRange(problems.Count(problem => Best(problem, 5e3) is not null), 0.95 * problems.Count, problems.Count);

        static bool CanBeRouted(Problem problem)
        {
            using var designer = new Designer(problem, new WorkMeter(), _ => { });
            return designer.Route(problem.TopCapacities, []) is { Traffic.Unserved: [] };
        }
    }

    [Fact]
    public void The_first_job_gives_a_design_and_later_ones_keep_to_their_limit_and_offer_only_better_ones()
    {
        var (meter, offers) = (new WorkMeter(), new List<CheckedDesign>());
        using var designer = new Designer(Towns(24, LinkDirection.Bidirected, survives: true), meter, offers.Add);
        var heuristic = new OriginAnnealing(designer, meter);

        heuristic.Run([], new Random(0), workLimit: 1);
        Assert.Single(offers);
        for (var job = 0; job < 25; job++)
        {
            var limit = meter.Spent + 2e4;
            heuristic.Run([new Elite(offers[^1].Cost, offers[^1].Design.Levels)], new Random(job), limit);
            Assert.InRange(meter.Spent, limit, limit + 5e3);
        }

        Assert.InRange(offers.Count, 2, 3);
        Assert.Equal(offers.OrderByDescending(design => design.Cost), offers);
    }

    private static Problem Towns(int towns, LinkDirection direction, bool survives, double unitCost = 0)
    {
        var drawn = TownsGenerator.Generate(new TownsRecipe(towns, Direction: direction));
        return Problem.Of(new Network(drawn.Nodes, drawn.Links.Select(link => link with { UnitCost = unitCost }), drawn.Commodities)
            .WithRequirements(new Requirements { Survive = survives ? Survivability.Links : Survivability.None }));
    }

    private static CheckedDesign Best(Problem problem, double work)
    {
        var (meter, best) = (new WorkMeter(), (CheckedDesign)null);
        using var designer = new Designer(problem, meter, design => best = design.Cost >= best?.Cost ? best : design);
        new OriginAnnealing(designer, meter).Run([], new Random(1), work);
        return best;
    }
}
