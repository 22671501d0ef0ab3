using NetDesign.Formats.Text;

namespace NetDesign.Formats.Sndlib;

/// <summary>Reads a network in SNDlib's native format: named sections in parentheses, with one entry a line.</summary>
internal static class SndlibNativeReader
{
    private static readonly string[] RequiredSections = ["NODES", "LINKS", "DEMANDS"];

    public static bool Recognises(InputText file) => new LineReader(file) is var lines && lines.NextLine() is { } line
        && (line.StartsWith("?SNDlib", StringComparison.OrdinalIgnoreCase) || Words(lines, line) is [{ Text: "META" or "NODES" }, { Text: "(" }]);

    public static SndlibNetwork Read(InputText file)
    {
        var (lines, network, seen) = (new LineReader(file), new SndlibNetwork(), new HashSet<string>());
        while (lines.NextLine() is { } line)
        {
            if (line.StartsWith('?') && seen.Count == 0)
            {
                if (!line.Contains("network", StringComparison.OrdinalIgnoreCase))
                    throw lines.Place.Error("this SNDlib file is not a network; a model file goes with --model");
                continue;
            }

            var words = Words(lines, line);
            if (words is not ([_, { Text: "(" }] or [_, { Text: "(" }, { Text: ")" }]))
                throw lines.Place.Error($"expected the start of a section, such as 'LINKS (', not {Names.Quote(line)}");
            var section = words[0].Text.ToUpperInvariant();
            if (!RequiredSections.Contains(section) && section is not ("META" or "ADMISSIBLE_PATHS"))
                throw lines.Place.Error($"unknown section {words[0].Quoted}");
            if (!seen.Add(section))
                throw lines.Place.Error($"there is a second {section} section");
            if (words.Length == 2)
                ReadSection(lines, section, network);
        }

        return RequiredSections.FirstOrDefault(section => !seen.Contains(section)) is { } missing
            ? throw lines.Place.Error($"the file ends without a {missing} section")
            : network;
    }

    private static void ReadSection(LineReader lines, string section, SndlibNetwork network)
    {
        var depth = 0;
        while (lines.NextLine() is { } line)
        {
            if (line == ")" && depth == 0)
                return;
            switch (section)
            {
                case "NODES":
                    ReadNode(Words(lines, line), network);
                    break;
                case "LINKS":
                    ReadLink(Words(lines, line), network);
                    break;
                case "DEMANDS":
                    ReadDemand(Words(lines, line), network);
                    break;
                case "ADMISSIBLE_PATHS":
                    network.RestrictsPaths = true;
                    depth += line.AsSpan().Count('(') - line.AsSpan().Count(')');
                    break;
            }
        }

        throw lines.Place.Error($"the file ends inside the {section} section");
    }

    private static void ReadNode(Field[] words, SndlibNetwork network)
    {
        if (words is [var name, { Text: "(" }, var x, var y, { Text: ")" }])
            network.AddNode(name, x, y);
        else if (words is [_] or [_, { Text: "(" }, { Text: ")" }])
            network.AddNode(words[0], null, null);
        else
            throw words[0].Place.Error("expected a node: name ( longitude latitude )");
    }

    private static void ReadLink(Field[] words, SndlibNetwork network)
    {
        if (words is not [var id, { Text: "(" }, var source, var target, { Text: ")" }, _, _, _, _, { Text: "(" }, .. var offers, { Text: ")" }]
            || offers.Length % 2 != 0)
        {
            throw words[0].Place.Error("expected a link: id ( source target ) capacity capacity_cost routing_cost setup_cost ( {capacity cost} )");
        }

        var modules = new List<ModuleType>();
        foreach (var offer in offers.Chunk(2))
            SndlibNetwork.AddModule(modules, offer[0], offer[1]);
        network.AddLink(id, source, target, modules, new(words[5], words[6], words[7], words[8]));
    }

    private static void ReadDemand(Field[] words, SndlibNetwork network)
    {
        if (words is not [var id, { Text: "(" }, var source, var target, { Text: ")" }, var routingUnit, var value, var longestPath])
            throw words[0].Place.Error("expected a demand: id ( source target ) routing_unit value max_path_length");
        routingUnit.Quantity("routing unit");
        if (!longestPath.Text.Equals("UNLIMITED", StringComparison.OrdinalIgnoreCase))
        {
            longestPath.Count("path length");
            network.RestrictsPaths = true;
        }

        network.AddDemand(id, source, target, value);
    }

    private static Field[] Words(LineReader lines, string line) => lines.Words(line.Replace("(", " ( ").Replace(")", " ) "));
}
