using NetDesign.Formats;
using static NetDesign.Tests.Formats.Samples;

namespace NetDesign.Tests.Formats;

public sealed class RiskGroupTests : IDisposable
{
    private readonly TableFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("101 202", "101", "101: a b, 202: a")]
    [InlineData("Duct 7; Duct 9", "Duct 9", "Duct 7: a, Duct 9: a b")]
    [InlineData("Duct 7 Duct 9", "-", "Duct 7: a, Duct 9: a")]
    [InlineData("\"north bridge\ntunnel\"", "tunnel", "north bridge: a, tunnel: a b")]
    [InlineData("\"['x', 'y']\"", "[]", "x: a, y: a")]
    [InlineData("D1/D2", "D2 + D3", "D1: a, D2: a b, D3: b")]
    [InlineData("east west", "west;east", "east: a b, west: a b")]
    [InlineData("Main Street", "none", "Main Street: a")]
    public void A_cell_of_the_links_may_list_several_groups(string first, string second, string groups)
    {
        Assert.Equal(groups, Failures(Read(first, second)));
        Assert.Empty(files.Warnings);
    }

    [Theory]
    [InlineData("east west", "east", "'east west' looks like a list that includes 'east'")]
    [InlineData("D-7", "d7", "'D-7', 'd7' differ only in case or spelling")]
    [InlineData("flood.", "\uFF46lood", "differ only in case or spelling")]
    [InlineData("101", "101.0", "'101', '101.0' differ only in case or spelling")]
    public void Groups_that_may_be_one_draw_a_warning(string first, string second, string warning)
    {
        Read(first, second);
        Assert.Contains(warning, string.Join('\n', files.Warnings));
    }

    [Fact]
    public void A_yes_is_no_group() => AssertRefused("'yes' is not the name of a risk group", () => Read("yes", "no"));

    [Theory]
    [InlineData("failure,link|x,b|y,b", "x: b a, y: b")]
    [InlineData("failure,links|1+2,a; b", "1+2: a b, x: a")]
    [InlineData("link,SRLG|a,|b,7 8", "7: b, 8: b, x: a")]
    public void A_table_of_failures_adds_to_the_groups(string table, string groups) =>
        Assert.Equal(groups, Failures(Read("x", "", new() { FailuresPath = files.Write("failures.csv", table) })));

    [Fact]
    public void The_failures_of_a_result_still_apply_beside_the_groups()
    {
        Assert.Equal("flood: b, x: a", Failures(Read("x", "", new() { RecordedFailures = [new("flood", ["b"]), new("x", ["a"])] })));
        Assert.Empty(files.Warnings);
        Assert.Equal("x: a", Failures(Read("x", "", new() { RecordedFailures = [new("x", ["a", "b"])] })));
        Assert.Contains("other links in the failures 'x'", Assert.Single(files.Warnings));
    }

    [Fact]
    public void The_failures_of_a_result_are_not_matched_by_position_without_a_warning()
    {
        files.Read("from,to,capacity,cost|A,C,1,1|A,C,1,2", options: new() { RecordedFailures = [new("x", ["2"])] });
        Assert.Contains("the result names the links '2', which have no id", Assert.Single(files.Warnings));
    }

    [Theory]
    [InlineData("from,to,capacity,cost|A,C,10,1|A,C,10,2", true)]
    [InlineData("id,from,to,capacity,cost|1,A,C,10,1|2,A,C,10,2", false)]
    [InlineData("from,to,capacity,cost|A,C,10,1|C,A,10,2", false)]
    public void Only_parallel_links_without_ids_make_a_plan_doubtful(string links, bool isDoubtful)
    {
        var instance = NetworkReader.Load(
            files.Write("links.csv", links), new() { DemandsPath = files.Write("demands.csv", TableFiles.PlainDemands) });
        var plan = new SolveResult { Status = SolveStatus.Optimal, Bound = 2, Links = [new("1", "A", "C", [new(10, 2)], 20, 15)] };
        Assert.Equal(isDoubtful, ParallelLinks.Warning(instance, plan) is not null);
    }

    private static string Failures(Network network) => string.Join(", ", network.Requirements.Failures.Select(
        failure => $"{failure.Name}: {string.Join(' ', failure.Links.Select(link => network.Links[link].Id))}"));

    private Network Read(string first, string second, ReadOptions options = null) =>
        files.Read($"id,from,to,capacity,cost,Risk groups|a,A,C,10,1,{first}|b,A,C,10,2,{second}", options: options);
}
