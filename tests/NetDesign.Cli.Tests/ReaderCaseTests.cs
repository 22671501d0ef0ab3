namespace NetDesign.Tests;

/// <summary>Small files that are easy to misread, each with its right optimum and the notice that it must draw.</summary>
public sealed class ReaderCaseTests : IDisposable
{
    private const string Tables = "links.csv --demands demands.csv";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("sndlib-routing-unit", "net.txt", 21, "Using model")]
    [InlineData("sndlib-setup-preinstalled", "net.txt --model D-B-M-Y-C-A-N-N", 105, "pays 100 for the setup")]
    [InlineData("sndlib-empty-options", "net.txt", 14, "Using model")]
    [InlineData("sndlib-unlimited-module", "net.txt", 40, "Using model")]
    [InlineData("sndlib-header-no-mark", "net.txt", 14, "Using model")]
    [InlineData("sndlib-demand-matrix", "net.txt --demands matrix.txt", 21, "Using model")]
    [InlineData("id-heading", Tables, 28000, "'link_id' as id")]
    [InlineData("quiet-notices", Tables, 0, "'installed_capacity' as existing_capacity")]
    [InlineData("dot-thousands", Tables, 3, "If it means 1500, add --decimal-mark comma")]
    [InlineData("dot-thousands", Tables + " --decimal-mark comma", 1800, "one way only")]
    [InlineData("site-typo", Tables, 90, "'Athlnoe' may be 'Athlone'")]
    [InlineData("zero-width-name", Tables, 20, null)]
    [InlineData("float-site-ids", Tables, 100, "'2.0' and '2' count as two sites")]
    [InlineData("hash-row-link", Tables, 2, "line 3 ('#lease') may be meant as switched off")]
    [InlineData("mixed-units", Tables, 750000, "is in Gbps, but 'amount (Mbps)' in demands.csv is in Mbps")]
    [InlineData("dow-five-fields", "s.dow", 1016, null)]
    [InlineData("thousands", Tables, 14000, null)]
    [InlineData("currency", Tables, 14000, null)]
    [InlineData("empty-demands", Tables, 0, "demands.csv has no demands")]
    public async Task A_case_gives_its_optimum_and_its_notice_even_when_quiet(
        string name, string arguments, double optimum, string notice)
    {
        var solved = await RunIn(
            name, ["solve", .. arguments.Split(' '), "--workers", "1", "--quiet", "--output", folder.PathOf("result.json")]);
        Assert.True(solved.ExitCode == 0, solved.Error);
        var result = ResultFile.Read(folder.PathOf("result.json"));
        Assert.Equal((SolveStatus.Optimal, optimum), (result.Status, result.Objective));
        Assert.Equal(string.Concat(result.Notes.Select(note => note + "\n")), solved.Error);
        if (notice is null)
            Assert.Empty(result.Notes);
        else
            Assert.Contains(notice, solved.Error);
    }

    [Fact]
    public async Task A_result_remembers_how_its_tables_were_read_and_its_report_shows_the_notices()
    {
        string[] instance =
            [folder.Write("l.csv", "Von,to,capacity,cost\nB,A,10,1.500"), "--demands", folder.Write("d.csv", ",B\nA,15")];
        var (result, page) = (folder.PathOf("result.json"), folder.PathOf("page.html"));
        await CliProcess.RunAsync(
        [
            "solve", .. instance, "--column", "from=Von", "--direction", "bidirected", "--decimal-mark", "comma",
            "--workers", "1", "--output", result, "--report", page,
        ]);
        Assert.Contains("costs 3000", (await CliProcess.RunAsync(["verify", .. instance, result])).Output);
        Assert.Contains("reading a matrix", File.ReadAllText(page));
    }

    [Theory]
    [InlineData("verify", "version-0.1.json")]
    [InlineData("solve", "--workers 1 --resume version-0.1.checkpoint")]
    public async Task Files_of_the_version_that_numbered_such_links_still_open(string command, string arguments)
    {
        var run = await RunIn("ids-by-position", [command, .. Tables.Split(' '), .. arguments.Split(' ')]);
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Contains("24", run.Output);
    }

    [Fact]
    public async Task A_plan_is_not_matched_to_parallel_links_by_position_without_a_warning()
    {
        var plan = folder.PathOf("plan.json");
        await RunIn("assess-rows-moved", ["solve", .. Tables.Split(' '), "--survive", "links", "--workers", "1", "--output", plan]);
        var run = await RunIn("assess-rows-moved", ["assess", "sorted.csv", plan, "--demands", "demands.csv"]);
        Assert.Contains("matched to them by row position. The capacity of link '1' differs from the plan's", run.Error);
    }

    [Fact]
    public async Task A_result_remembers_its_sheets()
    {
        var (workbook, result) = (Repository.PathOf("tests/cases/sheet-choice/net.xlsx"), folder.PathOf("result.json"));
        await CliProcess.RunAsync(
            ["solve", workbook, "--sheet", "demands=Forecast", "--ignore-sheet", "Periods", "--workers", "1", "--output", result]);
        Assert.Contains("costs 400", (await CliProcess.RunAsync(["verify", workbook, result])).Output);
    }

    [Fact]
    public async Task No_table_is_overwritten_by_an_output()
    {
        var night = folder.Write("night.csv", "from,to,amount");
        var run = await RunIn("currency", ["solve", .. Tables.Split(' '), "--demands", night, "--output", night]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("are the same file", run.Error);
    }

    private static Task<CliResult> RunIn(string name, string[] arguments)
    {
        var start = CliProcess.StartInfo(arguments);
        start.WorkingDirectory = Repository.PathOf("tests/cases/" + name);
        return CliProcess.RunAsync(start);
    }
}
