using System.Text;
using NetDesign.Formats.Text;
using static System.FormattableString;

namespace NetDesign.Tests.Formats;

/// <summary>A small file of each format, and ways to read and compare them.</summary>
internal static class Samples
{
    public const string Dow = """
        MULTIGEN.DAT:
        3 2 2
        1 2 4 50 100 1 1
        2 3 1.5 30 80 1 2
        1 3 20
        2 3 7.25
        """;

    public const string Std = """
        3 3 2
        1 2 100 50 2
        1 4 20
        2 6 5
        2 3 80 -1 2
        1 3 -1
        2 3 8
        1 3 60 6 1
        1 9 6
        1 1 20
        1 3 -20
        2 2 8
        2 3 -8
        """;

    public const string Native = """
        ?SNDlib native format; type: network; version: 1.0
        META (
          origin = invented (for tests)
        )
        # A comment
        NODES (
          Köln ( 6.9 50.9 )
          Bonn ( -7.1 50.7 )
          Trier
          Alone
        )
        LINKS (
          L1 ( Köln Bonn ) 10.00 7.00 0.50 30.00 ( 40.00 90.00 10.00 35.00 )
          L2 ( Bonn Trier ) 25.00 0.00 0.00 0.00 ( )
        )
        DEMANDS (
          D1 ( Köln Trier ) 1 22.50 UNLIMITED
          D2 ( Köln Trier ) 1 0.00 2
        )
        ADMISSIBLE_PATHS (
          D1 (
            P1 ( L1 L2 )
          )
        )
        """;

    public const string Xml = """
        <?xml version="1.0" encoding="ISO-8859-1"?>
        <network xmlns="http://sndlib.zib.de/network" version="1.0">
         <meta><origin>invented</origin></meta>
         <networkStructure>
          <nodes>
           <node id="Köln"><coordinates><x>6.9</x><y>50.9</y></coordinates></node>
           <node id="Bonn"><coordinates><x>-7.1</x><y>50.7</y></coordinates></node>
           <node id="Trier"/>
           <node id="Alone"></node>
          </nodes>
          <links>
           <link id="L1"><source>Köln</source><target>Bonn</target>
            <preInstalledModule><capacity>10</capacity><cost>7</cost></preInstalledModule>
            <routingCost>0.5</routingCost><setupCost>30</setupCost>
            <additionalModules>
             <addModule><capacity>40</capacity><cost>90</cost></addModule>
             <addModule><capacity>10</capacity><cost>35</cost></addModule>
            </additionalModules>
           </link>
           <link id="L2"><source>Bonn</source><target> Trier </target>
            <preInstalledModule><capacity>25</capacity><cost>0</cost></preInstalledModule>
           </link>
          </links>
         </networkStructure>
         <demands>
          <demand id="D1"><source>Köln</source><target>Trier</target><demandValue>22.5</demandValue>
           <admissiblePaths><admissiblePath id="P1"><linkId>L1</linkId></admissiblePath></admissiblePaths>
          </demand>
          <demand id="D2"><source>Köln</source><target>Trier</target><demandValue>0</demandValue></demand>
         </demands>
        </network>
        """;

    public const string Model = """
        ?SNDlib native format; type: model; version: 1.0
        LINK_MODEL = UNDIRECTED
        NODE_MODEL = NO_NODE_HARDWARE
        DEMAND_MODEL = DIRECTED
        LINK_CAPACITY_MODEL = EXPLICIT_LINK_CAPACITIES
        ROUTING_MODEL = CONTINUOUS
        ADMISSIBLE_PATH_MODEL = ALL_PATHS
        HOP_LIMIT_MODEL = IGNORE_HOP_LIMITS
        SURVIVABILITY_MODEL = NO_SURVIVABILITY
        FIXED_CHARGE_MODEL = YES
        OBJECTIVE_MODEL = MINIMIZE_TOTAL_COST
        """;

    public const string Links = """
        id,from,to,capacity,module_cost,unit_cost,direction,existing_capacity,setup_cost,max_modules
        west,Köln,Bonn,40,90,0.5,bidirected,10,30,3
        south,Bonn,Trier,12.5,1200,,,,,
        west,Bonn,Köln,10,35,,,,30,
        """;

    public const string Demands = """
        from,to,amount
        Köln,Trier,22.5
        Köln,Trier,0
        """;

    public static Network Parse(string text, ReadOptions options = null) => Parse(Encoding.UTF8.GetBytes(text), options);

    public static Network Parse(byte[] bytes, ReadOptions options = null) =>
        NetworkReader.Parse(InputText.Decode("in", bytes), options ?? new()).Network;

    public static Network ParseCsv(string links, string demands = Demands, Action<string> notice = null)
    {
        using var folder = new ScratchFolder();
        return Parse(links, new ReadOptions { DemandsPath = folder.Write("demands.csv", demands), OnNotice = notice });
    }

    /// <summary>The text with the first occurrence of a part replaced. Fails if there is none, so that no case tests nothing.</summary>
    public static string Edit(this string text, string part, string replacement)
    {
        Assert.Contains(part, text);
        var start = text.IndexOf(part, StringComparison.Ordinal);
        return text[..start] + replacement + text[(start + part.Length)..];
    }

    public static void AssertRefused(string message, Action read) => Assert.Contains(message, Assert.Throws<InputException>(read).Message);

    /// <summary>Everything about a network, a line for each part.</summary>
    public static string[] Lines(this Network network) =>
    [
        .. network.Nodes.Select(node => Invariant($"node {node.Name} {node.X} {node.Y}").TrimEnd()),
        .. network.Links.Select(link => Invariant(
            $"link {link.Id} {link.From}>{link.To} {link.Direction} [{List(link.Modules.SelectMany(module => new[] { module.Capacity, module.Cost }))}]")
            + Part("unit", link.UnitCost) + Part("existing", link.ExistingCapacity) + Part("setup", link.SetupCost)
            + (link.MaxModules is { } most ? $" most {most}" : "")
            + (link.CommodityCosts is { } costs ? $" costs {List(costs)}" : "")
                + (link.CommodityLimits is { } limits ? $" limits {List(limits)}" : "")),
        .. network.Commodities.Select(
            commodity => Invariant($"commodity {commodity.Id} {commodity.Origin}>{commodity.Destination} {commodity.Amount}")),
        Invariant($"constant {network.ConstantCost}"),
    ];

    private static string Part(string name, double value) => value == 0 ? "" : Invariant($" {name} {value}");

    private static string List(IEnumerable<double> values) => string.Join(' ', values.Select(value => Invariant($"{value}")));
}
