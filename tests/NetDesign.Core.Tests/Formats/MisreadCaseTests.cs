using static NetDesign.Tests.Formats.Samples;

namespace NetDesign.Tests.Formats;

/// <summary>The folders of tests/cases whose files are easy to misread, each with its right optimum or its refusal.</summary>
public sealed class MisreadCaseTests
{
    private readonly List<string> notices = [];

    [Theory]
    [InlineData("xlsx-strict", 400)]
    [InlineData("xlsx-col-no-width", 400)]
    [InlineData("xlsx-renamed-strings", 400)]
    [InlineData("xlsx-renamed-workbook", 400)]
    [InlineData("xlsx-merged-header-units", 400)]
    [InlineData("xlsx-total-count", 400)]
    [InlineData("xlsx-hidden-column", 0, "column F ('existing_capacity') is hidden")]
    [InlineData("struck-out-part", 3000, "struck through is left out: C2")]
    [InlineData("struck-out-row", 400, "row 3 (struck through) may be meant as switched off")]
    [InlineData("zero-height-row", 400, "row 3 (hidden) may be meant as switched off")]
    [InlineData("merged-across", 500, "C2:D2")]
    [InlineData("failure-link-by-position", 400, "taken by row position")]
    [InlineData("risk-group-list", 500)]
    [InlineData("risk-group-spelling", 210, "'Duct 7', 'duct 7' differ only in case")]
    [InlineData("risk-groups-ignored", 500)]
    [InlineData("matrix-corner-transposed", 200)]
    [InlineData("matrix-header-short", 200)]
    [InlineData("matrix-short-row", 200, "line 3, line 4 are shorter than the header")]
    [InlineData("rows-read-as-matrix", 300)]
    [InlineData("ignored-reach", 88)]
    [InlineData("two-way-circuits", 20)]
    [InlineData("xy-not-km", 102, "They look like degrees")]
    [InlineData("xy-unit-false-warning", 110)]
    [InlineData("site-at-zero-zero", 11275.52, "'Birch' at latitude 0 and longitude 0, which usually means unknown. The length")]
    [InlineData("hemisphere-letters", 322.39)]
    [InlineData("full-width-name", 1000, "may be 'Birch'")]
    public void A_case_gives_its_optimum_and_no_warning_but_its_own(string name, double optimum, string warning = null)
    {
        Assert.Equal(optimum, Optimum(Read(name)), 0.005);
        var warnings = notices.Where(notice => notice.StartsWith("Warning", StringComparison.Ordinal));
        if (warning is null)
            Assert.Empty(warnings);
        else
            Assert.Contains(warning, Assert.Single(warnings));
    }

    [Theory]
    [InlineData("xlsx-error-joins-sites", "the cell C2 holds the error '#N/A'")]
    [InlineData("xlsx-error-failure", "the cell A2 holds the error '#N/A'")]
    [InlineData("xlsx-error-alone", "the cell A3 holds the error '#REF!'")]
    [InlineData("xlsx-error-matrix-column", "the cell C1 holds the error '#REF!'")]
    [InlineData("formula-stored-zero", "the cell E4 has a formula that was never calculated")]
    [InlineData("unit-in-number-format", "is in £, but the column is in €")]
    [InlineData("header-wrong-line", "line 1: found no header")]
    [InlineData("weight-and-volume", "which is the amount, 'Weight (t)' or 'Volume (m3)'?")]
    [InlineData("ignored-latency", "has a max_latency, but the links have no latency")]
    [InlineData("ignored-site-costs", "--ignore-column 'port_cost' --ignore-column 'capacity'")]
    public void A_case_is_refused_with_its_cause(string name, string message) => AssertRefused(message, () => Read(name));

    [Theory]
    [InlineData("weight-and-volume", "amount=Weight (t)", 450)]
    [InlineData("xy-not-km", "longitude=x,latitude=y", 322.39)]
    [InlineData("failure-link-by-position", "links.id=name", 100)]
    public void The_option_that_a_message_suggests_gives_the_right_optimum(string name, string choices, double optimum)
    {
        var columns = choices.Split(',').Select(choice => choice.Split('=')).ToDictionary(choice => choice[0], choice => choice[1]);
        Assert.Equal(optimum, Optimum(Read(name, columns)), 0.005);
    }

    [Fact]
    public void Circuits_that_flow_both_ways_share_no_module() => Assert.Equal(30, Optimum(Read("two-way-circuits").WithBothWays()));

    [Fact]
    public void Routing_cost_under_sndlib_survivability_is_said_to_differ()
    {
        var options = new ReadOptions { Model = "U-U-M-N-C-A-N-U", OnNotice = notices.Add };
        Assert.Equal(210, Optimum(NetworkReader.Read(Repository.PathOf("tests/cases/sndlib-survive-routing-cost/net.txt"), options)), 1e-6);
        Assert.Contains("SNDlib charges each link's greatest flow", Assert.Single(notices));
    }

    private static double Optimum(Network network)
    {
        var result = SerialSolver.SolvePresolved(network, new SolveOptions());
        Assert.Equal(SolveStatus.Optimal, result.Status);
        return result.Objective.Value;
    }

    private Network Read(string name, Dictionary<string, string> columns = null)
    {
        var folder = Repository.PathOf("tests/cases/" + name);
        return NetworkReader.Read(Named("links.csv") ?? Named("*.xlsx"), new()
        {
            DemandsPath = Named("demands.csv"),
            ModulesPath = Named("modules.csv"),
            SitesPath = Named("sites.csv"),
            FailuresPath = Named("failures.csv"),
            Direction = LinkDirection.Bidirected,
            Columns = columns,
            OnNotice = notices.Add,
        });

        string Named(string pattern) => Directory.GetFiles(folder, pattern).SingleOrDefault();
    }
}
