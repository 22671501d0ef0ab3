namespace NetDesign.Tests.Formats;

/// <summary>Reads tables that a test states in place, with | for a line end, and keeps the notices.</summary>
internal sealed class TableFiles : IDisposable
{
    public const string PlainLinks = "id,from,to,direction,capacity,module_cost|a,A,B,bidirected,10,5|b,B,C,bidirected,10,7";
    public const string PlainDemands = "from,to,amount|A,C,15";

    private readonly ScratchFolder folder = new();

    public List<string> Notices { get; } = [];

    public IEnumerable<string> Warnings => Notices.Where(notice => notice.StartsWith("Warning", StringComparison.Ordinal));

    public string Write(string name, string text) => folder.Write(name, text.Replace('|', '\n'));

    public Network Read(string links = PlainLinks, string demands = PlainDemands, ReadOptions options = null)
    {
        Notices.Clear();
        return NetworkReader.Read(
            Write("links.csv", links), (options
                ?? new()) with
            { DemandsPath = Write("demands.csv", demands), OnNotice = Notices.Add });
    }

    public Network Read(WorkbookFile workbook, ReadOptions options = null)
    {
        Notices.Clear();
        return NetworkReader.Read(workbook.Save(folder.PathOf("net.xlsx")), (options ?? new()) with { OnNotice = Notices.Add });
    }

    public void AssertNotice(string part) => Assert.Contains(part, string.Join('\n', Notices));

    public void Dispose() => folder.Dispose();
}
