using System.Text.Json.Nodes;
using NetDesign.Cli.Commands;
using NetDesign.Formats;
using NetDesign.Formats.Results;

namespace NetDesign.Tests;

/// <summary>Commands say under which options their answer holds, and what they took on trust.</summary>
public sealed class WhatWasCheckedTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Plan => folder.PathOf("plan.json");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Assess_prints_its_options_and_counts_demand_that_may_go_unserved()
    {
        await RunAsync("assess-unmet", "solve", "--budget", "50", "--output", Plan);
        var run = await RunAsync("assess-unmet", "assess", Plan, "--scale-demand", "100", "--output", "-");

        // Nothing was bought, so each of the two paths carries its existing 10.
        Assert.StartsWith(
            "The plan does not carry all demand. It leaves 2,480 of 2,500 unserved. All of that has an unmet_cost.\n"
            + "Options in force: --budget 50 --scale-demand 100\n", run.Error);
        var assessment = JsonNode.Parse(run.Output);
        Assert.Equal((0, true, 2480), (run.ExitCode, (bool)assessment["fits"], (double)assessment["scenarios"][0]["optionalUnserved"]));
    }

    [Fact]
    public async Task A_start_names_the_protection_that_this_run_lacks()
    {
        const string sample = "start-drops-survive", warning = "The plan to start from was made with --survive links, which this run lacks.";
        await RunAsync(sample, "solve", "--direction", "bidirected", "--survive", "links", "--output", Plan);
        var run = await RunAsync(sample, "solve", "--direction", "bidirected", "--start", Plan, "--output", Plan, "--quiet");

        Assert.Equal((0, $"warning: {warning}\n"), (run.ExitCode, run.Error));
        Assert.Contains(warning, ResultFile.Read(Plan).Notes);
    }

    [Fact]
    public void Each_requirement_that_is_dropped_or_loosened_is_named_and_no_other()
    {
        var network = new ToyProblem(seed: 1).Network;
        var strict = new InstanceSettings(MaxModules: 2)
        {
            Budget = 100,
            ScaleDemand = 1.5,
            MaxUtilisation = 0.8,
            Failures = [new("duct", ["1", "2"])],
        };
        var result = new SolveResult { Status = SolveStatus.Optimal, Bound = 0 };
        string[] Dropped(InstanceSettings now) => [.. DroppedRequirements.Of(new StoredResult(result, 0, strict), new Instance(network, now))];

        Assert.Empty(Dropped(strict));
        Assert.Empty(Dropped(strict with { Budget = 90, ScaleDemand = 2, MaxModules = 1, Failures = [new("trench", ["3", "2", "1"])] }));
        Assert.EndsWith("--budget 100, and this run has --budget 120.", Assert.Single(Dropped(strict with { Budget = 120 })));
        string[] all = ["'duct' (--failures)", "--budget 100", "--max-modules 2", "--max-utilisation 0.8", "--scale-demand 1.5"];
        Assert.Equal(all, Dropped(new()), (name, sentence) => sentence.Contains(name, StringComparison.Ordinal));

        result = result with { Scenarios = [new("intact", 0, null, [], []), new("night", 1, null, [], [])] };
        Assert.Contains("2 demand tables (--demands), and this run has 1", Assert.Single(Dropped(strict)));
    }

    [Fact]
    public async Task A_result_records_how_it_was_made_and_its_bound_counts_as_a_claim()
    {
        const string sample = "start-drops-survive", claim = "is the result file&#39;s claim";
        await RunAsync(sample, "solve", "--direction", "bidirected", "--method", "bpc2", "--seed", "-7", "--output", Plan);
        var (result, version) = (ResultFile.Read(Plan), (await CliProcess.RunAsync("--version")).Output.Trim());
        Assert.Equal((version, SolveMethod.Bpc2, -7), (result.SolverVersion, result.Method, result.Seed));

        foreach (var command in new[] { "verify", "report" })
            Assert.Contains("The bound of 20, which makes the design optimal, is the result file's claim", (await RunAsync(sample, command, Plan)).Error);
        Assert.Contains(claim, File.ReadAllText(folder.PathOf("plan.html")));
    }

    private static Task<CliResult> RunAsync(string sample, string command, params string[] more) =>
        CliProcess.RunAsync([command, $"tests/cases/{sample}/links.csv", .. more, "--demands", $"tests/cases/{sample}/demands.csv"]);
}
