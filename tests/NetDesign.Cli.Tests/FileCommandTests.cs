using NetDesign.Mip;

namespace NetDesign.Tests;

/// <summary>The commands verify, generate and export.</summary>
public sealed class FileCommandTests : IDisposable
{
    private const string Tiny = "instances/tiny.dow";
    private const string TinyResult = "tests/NetDesign.Core.Tests/Formats/result-version-1.json";
    private static readonly string[] Regional = ["instances/regional/links.csv", "--demands", "instances/regional/demands.csv"];
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Verify_accepts_with_0_rejects_with_3_and_refuses_a_damaged_file_with_2()
    {
        var text = await File.ReadAllTextAsync(Repository.PathOf(TinyResult));
        var accepted = await CliProcess.RunAsync("verify", Tiny, TinyResult);
        var rejected = await CliProcess.RunAsync("verify", Tiny, folder.Write("wrong.json", text.Replace("\"count\":1", "\"count\":0")));
        var refused = await CliProcess.RunAsync("verify", Tiny, folder.Write("cut.json", text[..200]));

        Assert.Equal((0, 3, 2), (accepted.ExitCode, rejected.ExitCode, refused.ExitCode));
        Assert.StartsWith("Accepted", accepted.Output);
        Assert.Contains("on a capacity of 0", rejected.Error);
        Assert.Matches(@"^netdesign: .*cut\.json, line \d+: the JSON is truncated[^\n]*\n$", refused.Error);
    }

    [Fact]
    public async Task Verify_uses_the_model_and_the_module_limit_of_the_run_unless_it_is_given_others()
    {
        var network = folder.Write("net.txt", "NODES (\nA\nB\n)\nLINKS (\nL ( A B ) 0 0 0 50 ( 10 3 )\n)\nDEMANDS (\nD ( B A ) 1 15 UNLIMITED\n)");
        var result = folder.PathOf("result.json");
        var solve = await CliProcess.RunAsync(
            "solve", network, "--model", "U-U-M-N-C-A-N-N", "--max-modules", "2", "--workers", "1", "--output", result);
        Assert.Equal(0, solve.ExitCode);

        Assert.Equal(
            "Accepted under model U-U-M-N-C-A-N-N with --max-modules 2: the design carries every demand and costs 6.",
            (await CliProcess.RunAsync("verify", network, result)).Output.Trim());
        Assert.Contains("has 2 modules, but its limit is 1", (await CliProcess.RunAsync("verify", network, result, "--max-modules", "1")).Error);
    }

    [Fact]
    public async Task HiGHS_finds_our_optimum_in_every_exported_model()
    {
        var (result, buy) = (folder.PathOf("result.json"), folder.PathOf("buy.csv"));
        Assert.Equal(0, (await CliProcess.RunAsync(["solve", .. Regional, "--workers", "1", "--output", result])).ExitCode);
        var ours = ResultFile.Read(result);
        foreach (var formulation in new[] { "plain", "strong", "aggregated", "0-1" })
        {
            var mps = folder.PathOf(formulation + ".mps");
            var export = await CliProcess.RunAsync(
                ["export", .. Regional, result, "--mps", mps, "--formulation", formulation, "--links", buy, "--routes", "-"]);
            Assert.Equal(0, export.ExitCode);
            Assert.Equal(ours.Objective.Value, HighsSolver.SolveFile(mps, new MipOptions(), default).Objective.Value, 2e-6 * ours.Objective.Value);
            Assert.Equal((ours.Links.Count + 1, ours.Routes.Count + 1), (File.ReadLines(buy).Count(), export.Output.Count(letter => letter == '\n')));
        }
    }

    [Fact]
    public async Task Export_never_writes_over_its_input()
    {
        var text = await File.ReadAllTextAsync(Repository.PathOf(Tiny));
        var instance = folder.Write("tiny.dow", text);
        var run = await CliProcess.RunAsync("export", instance, TinyResult, "--links", instance);
        Assert.Equal((2, text), (run.ExitCode, await File.ReadAllTextAsync(instance)));
    }

    [Theory]
    [InlineData($"export {Tiny}", "say what to export")]
    [InlineData($"export {Tiny} --links -", "need a result")]
    [InlineData($"export instances/generated/p230a.dow {TinyResult} --links -", "cannot be exported for this instance")]
    [InlineData("generate --fixed-cost-ratio 0,01", "needs a number")]
    [InlineData("generate --nodes 5", "5 nodes need from 5 links")]
    public async Task A_command_that_cannot_be_carried_out_says_why(string command, string message)
    {
        var run = await CliProcess.RunAsync(command.Split(' '));
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public async Task Generate_recreates_a_shipped_instance()
    {
        var words = File.ReadLines(Repository.PathOf("instances/README.md"))
            .Last(line => line.StartsWith("netdesign generate", StringComparison.Ordinal)).Split(' ');
        var run = await CliProcess.RunAsync(words[1..^2]);
        Assert.Equal(await File.ReadAllTextAsync(Repository.PathOf(words[^1])), run.Output);
    }
}
