using NetDesign.Formats.Text;

namespace NetDesign.Formats.Sndlib;

/// <summary>
/// Reads a network in SNDlib's XML format. Unknown elements are refused, because a misspelt one would change the problem.
/// </summary>
internal sealed class SndlibXmlReader(XmlCursor xml, SndlibNetwork network, bool needsLinks, bool needsDemands)
{
    public static void Read(InputText file, SndlibNetwork network, bool needsLinks, bool needsDemands) =>
        XmlCursor.Read(file, "network", xml => new SndlibXmlReader(xml, network, needsLinks, needsDemands).ReadNetwork());

    private SndlibNetwork ReadNetwork()
    {
        string[] required = [.. needsLinks ? ["networkStructure"] : Array.Empty<string>(), .. needsDemands ? ["demands"] : Array.Empty<string>()];
        foreach (var name in Children(required, ["meta", "networkStructure", "demands"]))
        {
            if (name == "networkStructure" && needsLinks)
                ReadStructure();
            else if (name == "demands")
                ReadList("demand", ReadDemand);
        }

        return network;
    }

    private void ReadStructure()
    {
        foreach (var name in Children(["nodes", "links"], []))
        {
            if (name == "nodes")
                ReadList("node", ReadNode);
            else
                ReadList("link", ReadLink);
        }
    }

    private void ReadNode()
    {
        var id = xml.Attribute("id");
        (Field? X, Field? Y) position = default;
        foreach (var _ in Children([], ["coordinates"]))
            position = ReadPair("x", "y");
        network.AddNode(id, position.X, position.Y);
    }

    private void ReadLink()
    {
        var (id, modules, values) = (xml.Attribute("id"), new List<ModuleType>(), new Dictionary<string, Field?>());
        (Field? Capacity, Field? Cost) existing = default;
        foreach (var name in Children(["source", "target"], ["routingCost", "setupCost", "preInstalledModule", "additionalModules"]))
        {
            if (name == "preInstalledModule")
                existing = ReadPair("capacity", "cost");
            else if (name == "additionalModules")
                ReadList("addModule", () => ReadModule(modules));
            else
                values[name] = xml.Value();
        }

        network.AddLink(
            id, values["source"]!.Value, values["target"]!.Value, modules,
            new(existing.Capacity, existing.Cost, values.GetValueOrDefault(
                "routingCost"), values.GetValueOrDefault("setupCost")));
    }

    private void ReadModule(List<ModuleType> modules)
    {
        var (capacity, cost) = ReadPair("capacity", "cost");
        SndlibNetwork.AddModule(modules, capacity, cost);
    }

    private void ReadDemand()
    {
        var (id, values) = (xml.Attribute("id"), new Dictionary<string, Field?>());
        foreach (var name in Children(["source", "target", "demandValue"], ["routingUnit", "maxPathLength", "admissiblePaths"]))
        {
            if (name == "admissiblePaths")
                ReadList("admissiblePath", () => ReadPath(id));
            else
                values[name] = xml.Value();
        }

        network.AddDemand(
            id, values["source"]!.Value, values["target"]!.Value, values.GetValueOrDefault(
                "routingUnit"), values["demandValue"]!.Value,
            values.GetValueOrDefault("maxPathLength"));
    }

    private void ReadPath(Field demand)
    {
        var links = new List<Field>();
        ReadList("linkId", () => links.Add(xml.Value()));
        network.Paths.Add(demand, [.. links]);
    }

    private (Field First, Field Second) ReadPair(string first, string second)
    {
        var values = Children([first, second], []).ToDictionary(name => name, _ => xml.Value());
        return (values[first], values[second]);
    }

    private void ReadList(string item, Action read)
    {
        foreach (var name in xml.Children())
        {
            if (name != item)
                throw xml.Unexpected();
            read();
        }
    }

    /// <summary>The children of the current element, each of which may occur once.</summary>
    private IEnumerable<string> Children(string[] required, string[] optional)
    {
        var (place, seen) = (xml.Place, new HashSet<string>());
        foreach (var name in xml.Children())
            yield return (required.Contains(name) || optional.Contains(name)) && seen.Add(name) ? name : throw xml.Unexpected();
        if (required.FirstOrDefault(name => !seen.Contains(name)) is { } missing)
            throw place.Error($"this element has no <{missing}>");
    }
}
