using static System.FormattableString;

namespace NetDesign.Formats.Csv;

/// <summary>
/// Writes a generated planner's network as two tables in one folder. It has columns only for what the generator draws, and
/// the generator's names need no quotes.
/// </summary>
internal static class TownsWriter
{
    public static void Write(Network network, string linksPath, string demandsPath)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(linksPath))!;
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot make the folder '{folder}': {failure.Message}", failure);
        }

        Write(linksPath, "id,from,to,direction,capacity,module_cost,existing_capacity,setup_cost", network.Links.SelectMany(
            link => link.Modules,
            (link, module) => $"{link.Id},{Ends(link.From, link.To)},{link.Direction.ToString().ToLowerInvariant()},"
                + Invariant($"{module.Capacity},{module.Cost},{link.ExistingCapacity},{link.SetupCost}")));
        Write(demandsPath, "from,to,amount", network.Commodities.Select(
            demand => Invariant($"{Ends(demand.Origin, demand.Destination)},{demand.Amount}")));

        string Ends(int from, int to) => $"{network.Nodes[from].Name},{network.Nodes[to].Name}";

        static void Write(string path, string header, IEnumerable<string> rows) => AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            foreach (var row in rows.Prepend(header))
                writer.WriteLine(row);
        });
    }
}
