using NetDesign.Search;
using NetDesign.Search.Checkpoints;

namespace NetDesign.Tests.Search;

public sealed class RefusedResumeTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_forgotten_direction_is_named() => Assert.EndsWith(
        "written with --direction bidirected, and this run has --direction directed",
        Refusal(Case("resume-direction", "links.csv"), Case("resume-direction", "links.csv", direction: null)));

    [Fact]
    public void Sorted_rows_are_named() => Assert.Contains(
        "The order of the rows counts", Refusal(Case("resume-sorted-rows", "links.csv"), Case("resume-sorted-rows", "sorted.csv")));

    [Theory]
    [InlineData("A,B,10,100,1,0,0\nB,C,10,90,1,0,0", "B,C,10,90,1,0,0\nA,B,10,100,1,0,0", "order of the rows")]
    [InlineData("B,C,10,90", "B,D,10,90,1,0,0\nD,C,10,90", "the sites")]
    [InlineData("B,C,10,90", "A,C,10,90", "which sites the links join")]
    [InlineData("A,C,15", "A,B,15", "which sites the demands join")]
    [InlineData("A,C,15", "A,C,16", "amounts")]
    [InlineData("A,C,15,2", "A,C,15,3", "weight")]
    [InlineData("10,90", "20,90", "modules' capacities")]
    [InlineData("10,90", "10,91", "modules' costs")]
    [InlineData("90,1,0,0", "90,2,0,0", "unit costs")]
    [InlineData("90,1,0,0", "90,1,5,0", "setup costs")]
    [InlineData("90,1,0,0", "90,1,0,5", "existing capacity")]
    public void An_edit_of_the_tables_is_named(string before, string after, string cause)
    {
        const string links = "from,to,capacity,module_cost,unit_cost,setup_cost,existing_capacity\nA,B,10,100,1,0,0\nB,C,10,90,1,0,0\n";
        const string demands = "from,to,amount,weight\nA,C,15,2\n";
        Network Read(Func<string, string> edit) => NetworkReader.Read(
            folder.Write("links.csv", edit(links)), new ReadOptions { DemandsPath = folder.Write("demands.csv", edit(demands)) });

        Assert.Contains(cause, Refusal(Read(text => text), Read(text => text.Replace(before, after, StringComparison.Ordinal))));
    }

    private static Network Case(string name, string links, LinkDirection? direction = LinkDirection.Bidirected) => NetworkReader.Read(
        Repository.PathOf($"tests/cases/{name}/{links}"),
        new ReadOptions { DemandsPath = Repository.PathOf($"tests/cases/{name}/demands.csv"), Direction = direction });

    private string Refusal(Network earlier, Network now)
    {
        var (path, clock) = (folder.PathOf("run"), new ManualClock());
        CheckpointFile.Write(new SearchState(SearchStart.Prepare(earlier, new SolveOptions(), clock)).Snapshot(), path);
        return Assert.Throws<InputException>(() => SearchStart.Prepare(now, new SolveOptions { ResumePath = path }, clock)).Message;
    }
}
