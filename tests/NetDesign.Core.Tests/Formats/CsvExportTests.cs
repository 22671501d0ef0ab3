using System.Text;
using NetDesign.Formats.Csv;

namespace NetDesign.Tests.Formats;

public class CsvExportTests
{
    [Fact]
    public void Links_and_routes_are_written_in_the_users_names()
    {
        Assert.Equal(
            "id,from,to,modules,existing_capacity,capacity,load,capacity_cost\nroad,B,A,1 x 10 + 1 x 2.5,1,13.5,13.25,53\n",
            Export("A", CsvResultWriter.WriteLinks));
        Assert.Equal("commodity,from,to,amount,sites,links\npost,A,B,13.25,A > B,road\n", Export("A", CsvResultWriter.WriteRoutes));
    }

    [Theory]
    [InlineData("=A1", "'=A1")]
    [InlineData("+1", "'+1")]
    [InlineData("-1", "'-1")]
    [InlineData("@sum", "'@sum")]
    [InlineData(" =A1", "' =A1")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("a\n=A1", "\"a\n=A1\"")]
    public void A_name_stays_text_in_a_spreadsheet(string name, string cell) =>
        Assert.Contains($"\npost,{cell},B,13.25,{cell.TrimEnd('"')}", Export(name, CsvResultWriter.WriteRoutes));

    [Fact]
    public void Accents_come_with_the_mark_that_spreadsheets_need() =>
        Assert.StartsWith("\uFEFFid,", Export("Île", CsvResultWriter.WriteLinks), StringComparison.Ordinal);

    private static string Export(string origin, Action<Network, SolveResult, Stream> write)
    {
        var network = new NetworkBuilder()
            .AddLink("road", "B", origin, [new(10, 35), new(2.5, 11)], direction: LinkDirection.Undirected, existingCapacity: 1, setupCost: 7)
            .AddCommodity("post", origin, "B", 13.25)
            .Build();
        var design = DesignChecker.Fit(network, [new Route(0, 13.25, [0])], out _);
        using var stream = new MemoryStream();
        write(network, new SolveResult { Status = SolveStatus.Interrupted, Bound = 0 }.WithDesign(network, design), stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
