using NetDesign.Jobs;
using NetDesign.Lp;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Capacity;
using NetDesign.Relaxation.Cuts;
using NetDesign.Verification;

namespace NetDesign.Tests.General;

public sealed class CapacityMasterTests
{
    [Fact]
    public void Any_definition_gives_a_cut_that_the_optimal_design_obeys()
    {
        var built = new List<CutDefinition>();
        foreach (var (network, random) in Cases(120))
        {
            if (Ring.Solve(network) is not { Objective: not null } result)
                continue;
            var levels = StartDesign.From(network, result).Design.Levels;
            var separator = new CutSeparator(FlowModel.WithoutFlows(Problem.Of(network)), new WorkMeter());
            var point = separator.Point;
            point.FlowCost = result.FlowCost.Value - separator.LeastFlowCost;
            for (var link = 0; link < levels.Length; link++)
                point.AddLevel(link, levels[link], 1);
            foreach (var cut in RandomCuts(separator, network, random))
            {
                Assert.True(point.Violation(cut) <= 1e-12 * cut.RightSide, $"{cut.Definition} is violated by {point.Violation(cut)}");
                built.Add(cut.Definition);
            }
        }

        Assert.Equal(5, built.CountBy(definition => definition.GetType()).Count(kind => kind.Value > 10));
    }

    [Fact]
    public void The_dual_simplex_agrees_with_the_general_engine_down_a_branch()
    {
        var solved = new List<LpStatus>();
        foreach (var (network, random) in Cases(120))
        {
            var (meter, domain) = (new WorkMeter(), new Domain(network.Staircases));
            var separator = new CutSeparator(FlowModel.WithoutFlows(Problem.Of(network)), meter);
            var cuts = domain.IsEmpty ? [] : RandomCuts(separator, network, random);
            cuts.ForEach(cut => separator.Pool.Add(cut));
            var master = new CapacityMaster(separator.Model, separator.Pool, flowUnit: 100, meter) { IsCoarse = false };
            for (var depth = 0; depth < 5 && !domain.IsEmpty; depth++)
            {
                master.Start(domain, depth == 0 ? null : master.SaveBasis());
                solved.Add(master.Solve(double.PositiveInfinity, 10_000));
                var expected = ByGeneralEngine(network, domain, cuts);
                Assert.Equal(expected is null ? LpStatus.Infeasible : LpStatus.Optimal, solved[^1]);
                if (expected is not { } value)
                    break;
                Assert.Equal(value, master.Value, 1e-5 * (1 + value));
                var link = random.Next(domain.Links);
                var level = random.Next(domain.Lowest(link), domain.Highest(link) + 1);
                domain = domain.Without([random.Next(2) == 0 ? domain.Above(link, level) : domain.Below(link, level)]);
            }
        }

        Assert.Equal(2, solved.CountBy(status => status).Count(kind => kind.Value > 10));
    }

    [Fact]
    public void A_saved_basis_whose_cuts_were_dropped_gives_way_to_another_start()
    {
        var (model, meter) = (FlowModel.WithoutFlows(Problem.Of(Ring.Survivable())), new WorkMeter());
        var separator = new CutSeparator(model, meter);
        var master = new CapacityMaster(model, separator.Pool, flowUnit: 100, meter);
        Assert.NotEmpty(separator.Search(new(CutKinds.Cutsets, Work: 1000, Most: 20)));
        master.Start(new Domain(model.Stairs), null);
        master.Solve(double.PositiveInfinity, 1000);
        var saved = master.SaveBasis();
        Assert.True(master.Value > 0);

        separator.Pool.KeepOnly([]);
        master.Start(new Domain(model.Stairs), null);
        master.Start(new Domain(model.Stairs), saved);

        Assert.Equal(0, master.Value);
    }

    private static IEnumerable<(Network Network, Random Random)> Cases(int count) => Enumerable.Range(0, count)
        .Select(seed => (Network: new GeneralNetworks(seed).Create(), new Random(seed)))
        .Where(each => each.Network.Scenarios.Length > 1);

    private static List<Cut> RandomCuts(CutSeparator separator, Network network, Random random)
    {
        var (problem, cuts) = (Problem.Of(network), new List<Cut>());
        for (var attempt = 0; attempt < 150; attempt++)
        {
            var scenario = random.Next(2) == 0 ? 0 : random.Next(network.Scenarios.Length);
            CutDefinition definition = (attempt % 5) switch
            {
                0 or 1 => new CutsetDefinition(
                    [.. network.Nodes.Select(_ => random.Next(2) == 0)], random.Next(2) == 0, scenario, random.Next(20),
                        random.Next(2) == 0),
                2 => new MetricDefinition(
                    scenario, [.. Enumerable.Range(0, 2 * problem.FlowsOf(scenario).Links.Length)
                        .Select(_ => (double)random.Next(4))],
                    [new(0, random.Next(network.Links.Count), random.Next(3))], random.Next(2) == 0),
                3 when attempt % 3 == 0 => new PotentialsDefinition(
                    [.. Enumerable.Range(0, FlowModel.ByCommodity(Problem.Of(network)).PotentialCount)
                        .Select(_ => (float)random.Next(30))]),
                3 when cuts.Count > 0 => new RoundedSumDefinition(
                    [cuts[random.Next(cuts.Count)].Definition, cuts[random.Next(cuts.Count)].Definition],
                    [3 * random.NextDouble(), 3 * random.NextDouble()], RandomLevels()),
                _ => new ShortfallDefinition(scenario, RandomLevels()),
            };
            if (separator.Build(definition) is { RightSide: > 0 } cut)
                cuts.Add(cut);
        }

        return cuts;

        int[] RandomLevels() => Array.ConvertAll(network.Staircases, stairs => random.Next(2) * random.Next(stairs.Top + 1));
    }

    private static double? ByGeneralEngine(Network network, Domain domain, List<Cut> cuts)
    {
        using var lp = LinearProgram.Create();
        int[] rows = [.. cuts.Select(cut => lp.AddRow(cut.RightSide, double.PositiveInfinity, [], []))];
        lp.AddColumn(1, 0, double.PositiveInfinity, rows, [.. cuts.Select(cut => cut.FlowCostCoefficient)]);
        for (var link = 0; link < domain.Links; link++)
        {
            var choice = lp.AddRow(1, 1, [], []);
            for (var level = domain.Lowest(link); level <= domain.Highest(link); level++)
            {
                double[] column = [.. cuts.Select(cut => cut.TermOf(link)?.LevelCoefficient(level) ?? 0), 1];
                lp.AddColumn(network.Staircases[link].Cost(level), 0, 1, [.. rows, choice], column);
            }
        }

        return lp.Solve(Simplex.Dual, int.MaxValue, default) == LpStatus.Optimal ? lp.Objective : null;
    }
}
