using NetDesign.Mip;

namespace NetDesign.Tests.Mip;

public sealed class MipTests
{
    private static MipResult Solve(string solver, MipModel model, MipOptions options = null, CancellationToken cancellation = default) =>
        solver == "highs" ? HighsSolver.Solve(model, options ?? new(), cancellation) : ScipSolver.Solve(model, options ?? new(), cancellation);

    [Theory]
    [InlineData("highs", 1)]
    [InlineData("highs", 2)]
    [InlineData("scip", 1)]
    [InlineData("scip", 2)]
    public void A_network_worked_out_on_paper_has_its_optimum_and_its_modules(string solver, int threads)
    {
        // 3 are in place; the other 14 take a 10 and a 4 (25 + 12 + setup 7) and not two 10s; flow is 17 * 2; the constant is 5.
        var link = new Link("l", 1, 0, [new(10, 25), new(4, 12)])
        {
            Direction = LinkDirection.Undirected,
            ExistingCapacity = 3,
            SetupCost = 7,
            UnitCost = 2,
        };
        var network = new Network([new("a"), new("b")], [link], [new("there", 0, 1, 9), new("back", 1, 0, 8)], constantCost: 5);

        var result = Solve(solver, PlainModel.Build(network, PlainVariant.Strong, out var columns), new MipOptions { Threads = threads });

        Assert.Equal(MipStatus.Optimal, result.Status);
        Assert.Equal(83, result.Objective.Value, 1e-6);
        Assert.Equal(83, result.Bound, 1e-3);
        Assert.Equal([1, 1], columns[0].Select(column => Math.Round(result.Values[column])));
        Assert.Equal(MipStatus.Infeasible, Solve(solver, PlainModel.Build(network.WithMaxModules(1), PlainVariant.Weak)).Status);
    }

    [Fact]
    public void All_models_and_both_solvers_agree_on_every_model_feature()
    {
        for (var seed = 0; seed < 45; seed++)
        {
            var network = RandomNetworks.Create(seed, size: 4);
            var expected = Solve("scip", PlainModel.Build(network, PlainVariant.Weak));
            MipResult[] others =
            [
                Solve("scip", PlainModel.Build(network, PlainVariant.Strong)),
                Solve("highs", PlainModel.Build(network, PlainVariant.Aggregated)),
                ThroughMps(seed % 3 == 0 ? LevelModel.Build(network) : PlainModel.Build(network, PlainVariant.Strong)),
            ];
            foreach (var other in others)
            {
                Assert.Equal((seed, expected.Status), (seed, other.Status));
                Assert.True(Math.Abs((expected.Objective ?? 0) - (other.Objective ?? 0)) <= 1e-5 * (expected.Objective ?? 0),
                    $"seed {seed}: {expected} and {other}");
            }
        }
    }

    [Theory]
    [InlineData("canad/r01.4.dow", null, 76296)]
    [InlineData("canad/r01.4.dow", 1, 84908)]
    public void Highs_finds_the_published_optimum_in_our_mps_files(string file, int? maxModules, double optimum)
    {
        var network = NetworkReader.Read(Repository.PublicData(file), new ReadOptions { MaxModules = maxModules });
        Assert.Equal(optimum, ThroughMps(PlainModel.Build(network, PlainVariant.Strong)).Objective.Value, 0.1);
        Assert.Equal(optimum, ThroughMps(LevelModel.Build(network)).Objective.Value, 0.1);
    }

    [Fact]
    public void Ranges_and_open_bounds_survive_an_mps_file()
    {
        var model = new MipModel { Offset = -0.25 };
        model.AddRow("low", -7.5, 3);
        model.AddRow("high", 2, 40.5);
        model.AddColumn(new MipColumn("free", 1, double.NegativeInfinity, double.PositiveInfinity, false), new MipEntry(0, 1));
        model.AddColumn(new MipColumn("count", -1, 1, double.PositiveInfinity, true), new MipEntry(1, 1));
        model.AddColumn(new MipColumn("alone", 1, 0.1, 2, false));
        Assert.Equal(-0.25 - 7.5 - 40 + 0.1, ThroughMps(model).Objective.Value, 1e-9);
    }

    [Theory]
    [InlineData("highs")]
    [InlineData("scip")]
    public void A_network_without_links_or_modules_needs_no_search(string solver)
    {
        Network With(double amount, params Link[] links) => new([new("a"), new("b")], links, [new("k", 0, 1, amount)], constantCost: 3);
        Assert.Equal(3, Solve(solver, PlainModel.Build(With(0), PlainVariant.Weak)).Objective);
        Assert.Equal(MipStatus.Infeasible, Solve(solver, PlainModel.Build(With(1), PlainVariant.Weak)).Status);
        var result = Solve(solver, PlainModel.Build(With(2, new Link("l", 0, 1, []) { ExistingCapacity = 5, UnitCost = 4 }), PlainVariant.Weak));
        Assert.Equal((MipStatus.Optimal, 11, 11), (result.Status, result.Objective, result.Bound));
    }

    [Theory]
    [InlineData("highs")]
    [InlineData("scip")]
    public void Cancelling_and_each_limit_stop_a_hard_search(string solver)
    {
        var model = PlainModel.Build(RandomNetworks.Create(1, size: 45, Features.Undirected), PlainVariant.Weak);
        using var source = new CancellationTokenSource(300);
        Assert.Equal(MipStatus.Stopped, Solve(solver, model, null, source.Token).Status);
        Assert.Equal(MipStatus.Stopped, Solve(solver, model, new MipOptions { TimeLimit = TimeSpan.FromSeconds(0.2) }).Status);

        var root = Solve(solver, MarketSplit(), new MipOptions { NodeLimit = 1 });
        Assert.Equal((MipStatus.Stopped, root.Bound), (root.Status, root.RootBound));
        Assert.True(root.Bound < root.Objective);
    }

    [Fact]
    public void A_model_too_large_to_hold_is_refused_before_it_is_built()
    {
        var links = Enumerable.Range(0, 20).Select(link => new Link($"l{link}", 0, 1, [new(1, 1)]));
        var network = new Network([new("a"), new("b")], links, [new("k", 0, 1, 900_000)]);
        Assert.Contains("36,000,000 columns", Assert.Throws<InputException>(() => LevelModel.Build(network)).Message);
    }

    /// <summary>Equations in binaries with slack: easy to bound by zero, and hard to do better.</summary>
    private static MipModel MarketSplit()
    {
        var (model, random) = (new MipModel(), new Random(1));
        var rows = Enumerable.Range(0, 5).Select(row => model.AddRow($"r{row}", 1000, 1000)).ToArray();
        for (var column = 0; column < 40; column++)
            model.AddColumn(new MipColumn($"x{column}", 0, 0, 1, true), [.. rows.Select(row => new MipEntry(row, random.Next(100)))]);
        foreach (var row in rows)
            model.AddColumn(new MipColumn($"s{row}", 1, 0, 1000, false), new MipEntry(row, 1));
        return model;
    }

    private static MipResult ThroughMps(MipModel model)
    {
        var path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.mps");
        try
        {
            using (var file = File.Create(path))
                MpsWriter.Write(model, file);
            return HighsSolver.SolveFile(path, new MipOptions(), default);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
