using NetDesign.Cli.Bench;

namespace NetDesign.Tests;

public sealed class BenchTests : IDisposable
{
    /// <summary>Two modules of 10 at 7 each, and 15 units at 2: 44. With one module it is infeasible.</summary>
    private const string OneLink = "2 1 1\n1 2 2 10 7 1 1\n1 2 15\n";

    private readonly ScratchFolder folder = new();

    private string Csv => folder.PathOf("bench.csv");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Every_method_finds_the_optimum_and_a_second_benchmark_runs_only_what_is_missing()
    {
        var instance = folder.Write("=a|b.dow", OneLink);
        var first = await Bench(instance, "--methods", "auto,highs,scip-strong", "--workers", "1");
        Assert.True(first.ExitCode == 0, first.Error);
        var before = File.ReadAllLines(Csv);
        Assert.StartsWith("instance,model,method,workers,time_limit,", before[0]);
        Assert.StartsWith("'=a|b.dow,,auto,1,60,", before[1]);

        var second = await Bench(instance, "--methods", "highs,bpc2,auto,highs-aggregated", "--workers", "1");

        Assert.Contains("[2/2]", second.Error);
        Assert.Equal(before, File.ReadAllLines(Csv)[..4]);
        var rows = new BenchFile(Csv).Rows;
        Assert.Equal(["auto", "highs", "scip-strong", "bpc2", "highs-aggregated"], rows.Select(row => row.Method));
        Assert.All(rows, row =>
        {
            Assert.Equal(("optimal", ""), (row.Status, row.Problem));
            Assert.Equal(44, row.Objective.Value, 1e-6);
            Assert.InRange(row.SolveSeconds.Value, 0, row.ProcessSeconds);
            Assert.InRange(row.PeakMegabytes, 5, 1000);
        });
        Assert.Contains("| other | best peer | 1 of 1 |", second.Output);
        Assert.Contains(@"| other | =a\|b.dow |", second.Output);
    }

    [Fact]
    public async Task Demands_and_a_seed_reach_the_run_and_a_file_without_seeds_goes_on()
    {
        string[] run = [folder.Write("links.csv", "from,to,capacity,module_cost\nA,B,10,7\n"), "--workers", "1",
            "--demands", folder.Write("day.csv", "from,to,amount\nA,B,15\n")];
        await Bench(run);
        File.WriteAllLines(Csv, File.ReadAllLines(Csv).Select(line => line[..line.LastIndexOf(',')]));

        var seeded = await Bench([.. run, "--seed", "-3"]);

        Assert.Equal([("day.csv", 0, 14), ("day.csv", -3, 14)], new BenchFile(Csv).Rows.Select(row => (row.Model, row.Seed, row.Objective.Value)));
        Assert.Contains("## 1 worker, limit 60 s, seed -3", seeded.Output);
    }

    [Fact]
    public async Task A_list_gives_each_instance_its_model_and_a_contradiction_is_flagged()
    {
        folder.Write("one.dow", OneLink);
        folder.Write("two.dow", OneLink);
        var list = folder.Write(
            "list.tsv", "file\tmodel\tlower\tupper\tsource\none.dow\tbinary\tinf\tinf\tpaper\ntwo.dow\tmodular\t40\t43\tslip\nabsent.dow\n");

        var run = await Bench("--list", list, "--filter", "(one.dow binary|two.dow modular)$", "--workers", "1");

        Assert.Equal(3, run.ExitCode);
        var rows = new BenchFile(Csv).Rows;
        Assert.Equal(("infeasible", ""), (rows[0].Status, rows[0].Problem));
        Assert.Contains("above the known cost 43", rows[1].Problem);
        Assert.Contains("**two.dow, auto:** the bound", run.Output);
    }

    [Fact]
    public async Task A_cell_of_the_grid_is_drawn_and_solved_and_a_file_without_the_last_column_goes_on()
    {
        folder.Write(
            "bench.csv",
            "instance,model,method,workers,time_limit,root_only,group,status,objective,bound,root_bound,gap,root_gap,nodes,"
            + "process_seconds,solve_seconds,peak_megabytes,problem\nold.dow,,auto,1,1,False,other,time-limit,,3,,1,,0,1,1,90000,\n");

        var run = await Bench("--grid", "short", "--filter", "towns-20-bi", "--methods", "auto", "--workers", "1", "--time-limit", "1");

        Assert.True(run.ExitCode == 0, run.Error);
        var rows = new BenchFile(Csv).Rows;
        Assert.Equal(["old.dow", "towns-20-bidirected.csv demands-20.csv scale-demand=100"], rows.Select(row => row.Name));
        Assert.Equal(rows[1].Objective is null, rows[1].FirstDesignSeconds is null);
        Assert.Contains("| no design | old.dow, auto | time-limit |", run.Output);
        Assert.Contains("| memory | old.dow, auto | 90,000 MB |", run.Output);
    }

    [Fact]
    public void The_worst_runs_are_named_and_so_is_each_that_is_behind_a_peer()
    {
        var row = new BenchRow { Method = "auto", Status = "time-limit", Objective = 100 };
        using var tables = new StringWriter();

        BenchTables.Write(
            [
                row with { Instance = "a", Bound = 70, FirstDesignSeconds = 1 }, row with { Instance = "a", Method = "highs", Bound = 60 },
                row with { Instance = "b", Bound = 90, FirstDesignSeconds = 4 }, row with { Instance = "b", Method = "highs", Bound = 95 },
            ],
            tables);

        Assert.Contains("| gap | a, auto | 30.00% |", tables.ToString());
        Assert.Contains("| first design | b, auto | 4.00 s |", tables.ToString());
        Assert.Equal(
            ["| behind highs | b, auto | 10.00% against 5.00% |"],
            tables.ToString().Split(Environment.NewLine).Where(line => line.Contains("behind")));
    }

    [Fact]
    public async Task An_interrupted_run_is_not_recorded_and_the_earlier_ones_stay()
    {
        using var bench = CliProcess.Start(
            "bench", folder.Write("one.dow", OneLink), "instances/generated/tg688a.dow",
            "--workers", "1", "--time-limit", "600", "--output", Csv);
        await bench.WaitForErrorAsync("[1/2]");
        bench.Signal("TERM");
        Assert.Equal(1, (await bench.ExitAsync()).ExitCode);
        Assert.Equal("one.dow", Assert.Single(new BenchFile(Csv).Rows).Instance);
    }

    [Theory]
    [InlineData("cplex", "--methods", "auto,cplex")]
    [InlineData("'0'", "--workers", "1,0")]
    [InlineData("regular expression", "--filter", "(")]
    [InlineData("absent.dow", "absent.dow")]
    public async Task Bad_input_is_refused_before_any_run(string named, params string[] arguments)
    {
        var run = await Bench(["instances/tiny.dow", .. arguments]);
        Assert.Equal((2, false), (run.ExitCode, File.Exists(Csv)));
        Assert.Contains(named, run.Error);
    }

    [Fact]
    public async Task A_file_that_is_not_a_benchmark_is_left_alone()
    {
        folder.Write("bench.csv", "from,to\na,b\n");
        Assert.Equal(2, (await Bench("instances/tiny.dow")).ExitCode);
        Assert.Equal("from,to\na,b\n", File.ReadAllText(Csv));
    }

    [Theory]
    [InlineData(100, 99.99999, 90, null)]
    [InlineData(101, 100.001, 90, "above the known cost")]
    [InlineData(94, 93, 90, "below the known bound")]
    [InlineData(100, 89.9, 89.9, "root bound")]
    public void A_run_is_checked_against_each_known_value(double objective, double bound, double rootBound, string expected)
    {
        var problem = new Reference(90, 95, 100).Contradiction(new Measurement("time-limit", objective, bound, rootBound), solvedRootLp: true);
        Assert.True(expected is null ? problem is null : problem?.Contains(expected), problem);
    }

    [Fact]
    public void The_best_peer_is_chosen_for_each_instance_and_timed_by_its_solve_alone()
    {
        BenchRow Row(string instance, string method, double? objective, double bound, double seconds) => new()
        {
            Instance = instance,
            Method = method,
            Group = "G",
            Status = objective == bound ? "optimal" : "time-limit",
            Objective = objective,
            Bound = bound,
            SolveSeconds = seconds,
            ProcessSeconds = seconds + 1,
        };
        var text = new StringWriter();

        BenchTables.Write(
            [
                Row("a", "highs", 100, 100, 8), Row("a", "scip", 100, 100, 2), Row("a", "auto", 100, 100, 1),
                Row("b", "highs", 100, 90, 6), Row("b", "scip", null, 101, 6),
            ],
            text);

        Assert.Contains("| G | best peer | 1 of 2 | 4.00 | 8.00 |  | 5.00 |", text.ToString());
        Assert.Contains("| G | scip | 1 of 2 | 4.00 | 8.00 |  | 50.00 |", text.ToString());
        Assert.Contains("| G | auto | 1 of 1 | 2.00 |", text.ToString());
        Assert.Contains("**b, scip:** the bound 101 is above the cost 100 that highs found", text.ToString());
    }

    [Theory]
    [InlineData("canad/c33.dow", "P")]
    [InlineData("canad/c43.dow", "P")]
    [InlineData("canad/c50.dow", "M")]
    [InlineData("canad/c37.dow", "G")]
    [InlineData("canad/c61.dow", "TG")]
    [InlineData("canad/r01.1.dow", "other")]
    public void Public_instances_fall_into_the_groups_of_the_thesis(string file, string group) =>
        Assert.Equal(group, BenchInstance.GroupOf(NetworkReader.Read(Repository.PublicData(file))));

    private Task<CliResult> Bench(params string[] arguments) => CliProcess.RunAsync(["bench", .. arguments, "--output", Csv]);
}
