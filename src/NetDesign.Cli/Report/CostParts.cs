using NetDesign.Cli.Output;

namespace NetDesign.Cli.Report;

/// <summary>
/// The two places where the page breaks the total cost down. They hold figures alone, and no text from the input.
/// </summary>
internal static class CostParts
{
    /// <summary>A bar under the total. There is none if the whole cost is of one kind.</summary>
    public static string Split(Network network, SolveResult result)
    {
        if (result.Objective is not { } total || Shares(network, result) is not { Count: > 1 } shares)
            return "";
        var bars = shares.Select(share => $"""<i class="{share.Name}" style="width:{Figures.Percent(share.Cost / total)}"></i>""");
        var keys = shares.Select(share => $"""<span><i class="key {share.Name}"></i>{share.Name} {Figures.Amount(share.Cost)}</span>""");
        return $"""<div class="split">{string.Concat(bars)}</div><div class="keys">{string.Concat(keys)}</div>""";
    }

    /// <summary>The bill of materials as a table that ends in the total cost.</summary>
    public static string Bill(Network network, SolveResult result)
    {
        if (result.Objective is not { } total)
            return """<p class="empty">There is no design.</p>""";
        var lines = BillOfMaterials.Of(network, result);
        var links = result.Links.Count(link => link.Modules.Any(module => module.Count > 0));
        List<string> sums = [Row(new("Total to buy", lines.Sum(line => line.Count), links, lines.Sum(line => line.Cost)))];
        var others = Shares(network, result).Where(share => share.Name != "capacity").ToList();
        if (network.Requirements.DiscountRate > 0)
            sums.Add(Row("The same, discounted", "", "", result.CapacityCost ?? 0, "plain-sum"));
        sums.AddRange(others.Select(share => Row(share.Title, "", "", share.Cost, "plain-sum")));
        if (others.Count > 0)
            sums.Add(Row("Total cost", "", "", total));
        return $"""
            <table><thead><tr><th>Item<th class="number">Modules<th class="number">Links<th class="number">Cost</thead>
            <tbody>{string.Concat(lines.Select(Row))}</tbody><tfoot>{string.Concat(sums)}</tfoot></table>
            """;
    }

    private static string Row(BillLine line) =>
        Row(line.Item, line.Count is { } count ? Figures.Count(count) : "", Figures.Count(line.Links), line.Cost);

    private static string Row(string item, string count, string links, double cost, string style = "") =>
        $"""<tr class="{style}"><td>{item}<td class="number">{count}<td class="number">{links}<td class="number">{Figures.Amount(cost)}</tr>""";

    private static List<(string Name, string Title, double Cost)> Shares(Network network, SolveResult result)
    {
        var capacity = result.CapacityCost ?? BillOfMaterials.Of(network, result).Sum(line => line.Cost);
        var flow = result.FlowCost ?? result.Objective!.Value - capacity - network.ConstantCost - (result.UnmetCost ?? 0);
        List<(string Name, string Title, double Cost)> shares =
        [
            ("capacity", "Capacity", capacity), ("flow", "Carrying the flow", flow),
            ("unserved", "Unserved demand", result.UnmetCost ?? 0), ("fixed", "Fixed costs", network.ConstantCost),
        ];
        return shares.FindAll(share => share.Cost > 0);
    }
}
