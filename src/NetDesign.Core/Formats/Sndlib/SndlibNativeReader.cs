using NetDesign.Formats.Text;

namespace NetDesign.Formats.Sndlib;

/// <summary>Reads a network in SNDlib's native format: named sections in parentheses, with one entry a line.</summary>
internal static class SndlibNativeReader
{
    public static bool Recognises(InputText file) => new LineReader(file) is var lines && lines.NextLine() is { } line
        && (line.TrimStart('?', ' ').StartsWith("SNDlib native", StringComparison.OrdinalIgnoreCase)
            || line.StartsWith("?SNDlib", StringComparison.OrdinalIgnoreCase)
            || Words(lines, line) is [{ Text: "META" or "NODES" or "DEMANDS" }, { Text: "(" }]);

    /// <summary>The first line, which SNDlib's own examples also show without its question mark.</summary>
    public static bool IsHeader(string line) =>
        line.StartsWith('?') || line.StartsWith("SNDlib", StringComparison.OrdinalIgnoreCase);

    public static void Read(InputText file, SndlibNetwork network, bool needsLinks, bool needsDemands)
    {
        var (lines, seen) = (new LineReader(file), new HashSet<string>());
        while (lines.NextLine() is { } line)
        {
            if (IsHeader(line) && seen.Count == 0)
            {
                if (!line.Contains("network", StringComparison.OrdinalIgnoreCase))
                    throw lines.Place.Error("this SNDlib file is not a network; a model file goes with --model");
                continue;
            }

            var words = Words(lines, line);
            if (words is not ([_, { Text: "(" }] or [_, { Text: "(" }, { Text: ")" }]))
                throw lines.Place.Error($"expected the start of a section, such as 'LINKS (', not {Names.Quote(line)}");
            var section = words[0].Text.ToUpperInvariant();
            if (section is not ("META" or "NODES" or "LINKS" or "DEMANDS" or "ADMISSIBLE_PATHS"))
                throw lines.Place.Error($"unknown section {words[0].Quoted}");
            if (!seen.Add(section))
                throw lines.Place.Error($"there is a second {section} section");
            if (words.Length == 2)
                ReadSection(lines, section, network);
        }

        string[] required =
            [.. needsLinks ? ["NODES", "LINKS"] : Array.Empty<string>(), .. needsDemands ? ["DEMANDS"] : Array.Empty<string>()];
        if (required.FirstOrDefault(section => !seen.Contains(section)) is { } missing)
            throw lines.Place.Error($"the file ends without a {missing} section");
    }

    private static void ReadSection(LineReader lines, string section, SndlibNetwork network)
    {
        var depth = 0;
        while (lines.NextLine() is { } line)
        {
            if (line[0] == ')' && depth == 0 && Words(lines, line) is [_])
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
                    network.Paths.Words.AddRange(Words(lines, line));
                    depth += line.AsSpan().Count('(') - line.AsSpan().Count(')');
                    break;
            }
        }

        throw lines.Place.Error($"the file ends inside the {section} section");
    }

    private static void ReadNode(Field[] words, SndlibNetwork network)
    {
        if (words is [var name, { Text: "(" }, var x, var y, { Text: ")" }, .. var options] && x.Text != ")")
            network.AddNode(WithoutOptions(name, options), x, y);
        else if (words is [_] or [_, { Text: "(" }, { Text: ")" }, ..])
            network.AddNode(WithoutOptions(words[0], words[1..]), null, null);
        else
            throw words[0].Place.Error("expected a node: name ( longitude latitude )");
    }

    private static void ReadLink(Field[] words, SndlibNetwork network)
    {
        var end = words.Length > 10 ? Array.FindIndex(words, 10, word => word.Text == ")") : -1;
        if (words[..(end + 1)] is not [var id, { Text: "(" }, var source, var target, { Text: ")" }, _, _, _, _, { Text: "(" }, .. var offers, _]
            || offers.Length % 2 != 0)
        {
            throw words[0].Place.Error(
                "expected a link: id ( source target ) capacity capacity_cost routing_cost setup_cost ( {capacity cost} )");
        }

        var modules = new List<ModuleType>();
        foreach (var offer in offers.Chunk(2))
            SndlibNetwork.AddModule(modules, offer[0], offer[1]);
        network.AddLink(
            WithoutOptions(id, words[(end + 1)..]), source, target, modules, new(words[5], words[6], words[7], words[8]));
    }

    private static void ReadDemand(Field[] words, SndlibNetwork network)
    {
        if (words is not [var id, { Text: "(" }, var source, var target, { Text: ")" }, var unit, var value, var longestPath, .. var options])
            throw words[0].Place.Error("expected a demand: id ( source target ) routing_unit value max_path_length");
        network.AddDemand(WithoutOptions(id, options), source, target, unit, value, longestPath);
    }

    /// <summary>
    /// An entry may end in lists that version 1.0 of the format reserves, and wants empty. Returns the entry's id.
    /// </summary>
    private static Field WithoutOptions(Field id, Field[] options) =>
        options.Chunk(2).All(list => list is [{ Text: "(" }, { Text: ")" }])
        ? id
        : throw id.Place.Error(
            $"{id.Quoted} ends in {Names.Quote(string.Join(' ', options.Select(word => word.Text)))}, but only empty lists of options "
            + "may follow: netdesign reads no node hardware or other options");

    /// <summary>A comment may follow a parenthesis or a demand's last field with no space. Inside a name, # is kept.</summary>
    private static Field[] Words(LineReader lines, string line)
    {
        var words = lines.Words(line.Replace("(", " ( ").Replace(")", " ) ").Replace("UNLIMITED#", "UNLIMITED #"));
        return [.. words.TakeWhile(
            (word, index) => word.Text[0] != '#' || index == 0 || words[index - 1].Text is not (")" or "UNLIMITED"))];
    }
}
