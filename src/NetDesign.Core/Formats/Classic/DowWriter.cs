using static System.FormattableString;

namespace NetDesign.Formats.Classic;

/// <summary>Writes a network of directed links with one module type each as a .dow file that other programs read too.</summary>
internal static class DowWriter
{
    public static void Write(Network network, Stream stream)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine("MULTIGEN.DAT:");
        writer.WriteLine(Invariant($"{network.Nodes.Count} {network.Links.Count} {network.Commodities.Count}"));
        foreach (var (index, link) in network.Links.Index())
        {
            var (capacity, cost) = link.Modules.Single();
            writer.WriteLine(Invariant($"{link.From + 1} {link.To + 1} {link.UnitCost} {capacity} {cost} 1 {index + 1}"));
        }

        foreach (var commodity in network.Commodities)
            writer.WriteLine(Invariant($"{commodity.Origin + 1} {commodity.Destination + 1} {commodity.Amount}"));
    }
}
