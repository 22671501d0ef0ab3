using NetDesign.Formats.Text;

namespace NetDesign.Generation;

/// <summary>
/// Draws instances like those of Crainic, Frangioni and Gendron: everything uniform, then capacities and fixed costs
/// scaled to their ratios. Users recreate instances from seeds, so the order of the draws must never change.
/// </summary>
internal static class InstanceGenerator
{
    public static Network Generate(InstanceRecipe recipe)
    {
        recipe.Validate();
        var random = new SplitMix64((ulong)recipe.Seed);
        var ends = DrawLinks(random, recipe);
        var commodities = DrawCommodities(random, recipe);
        var totalDemand = commodities.Sum(commodity => commodity.Amount);

        // As in the Canad files, capacities and demands span a factor of five, and costs a factor of ten.
        var unitCosts = Draw(random, recipe.Links, 5, 49);
        var capacities = Scale(Draw(random, recipe.Links, 1000, 5000), recipe.Links * totalDemand / recipe.CapacityRatio);
        var fixedCosts = Scale(Draw(random, recipe.Links, 500, 5000), recipe.FixedCostRatio * totalDemand * unitCosts.Sum());
        return new Network(
            Enumerable.Range(0, recipe.Nodes).Select(node => new Site(Names.OfPosition(node))),
            ends.Select((pair, link) => new Link(Names.OfPosition(link), pair.From, pair.To, [new(capacities[link], fixedCosts[link])])
            {
                UnitCost = unitCosts[link],
            }),
            commodities);
    }

    /// <summary>A cycle through all nodes, so that each reaches every other, and then distinct pairs.</summary>
    private static List<(int From, int To)> DrawLinks(SplitMix64 random, InstanceRecipe recipe)
    {
        var cycle = Enumerable.Range(0, recipe.Nodes).ToArray();
        for (var last = cycle.Length - 1; last > 0; last--)
        {
            var other = random.Between(0, last);
            (cycle[last], cycle[other]) = (cycle[other], cycle[last]);
        }

        var pairs = cycle.Select((node, index) => (node, cycle[(index + 1) % cycle.Length])).ToHashSet();
        while (pairs.Count < recipe.Links)
            pairs.Add(DrawPair(random, recipe.Nodes));
        return [.. pairs.Order()];
    }

    /// <summary>A pair of nodes repeats only when all pairs have been used.</summary>
    private static List<Commodity> DrawCommodities(SplitMix64 random, InstanceRecipe recipe)
    {
        var (commodities, used) = (new List<Commodity>(), new HashSet<(int, int)>());
        while (commodities.Count < recipe.Commodities)
        {
            if (used.Count == recipe.Nodes * (recipe.Nodes - 1))
                used.Clear();
            var pair = DrawPair(random, recipe.Nodes);
            if (used.Add(pair))
                commodities.Add(new Commodity(Names.OfPosition(commodities.Count), pair.From, pair.To, random.Between(15, 74)));
        }

        return commodities;
    }

    private static (int From, int To) DrawPair(SplitMix64 random, int nodes)
    {
        var from = random.Between(0, nodes - 1);
        return (from, (from + random.Between(1, nodes - 1)) % nodes);
    }

    private static double[] Draw(SplitMix64 random, int count, int least, int most) =>
        [.. Enumerable.Range(0, count).Select(_ => (double)random.Between(least, most))];

    /// <summary>Scales weights to a total. Values are whole, except that small ones keep two digits so that the total holds.</summary>
    private static double[] Scale(double[] weights, double total)
    {
        var factor = total / weights.Sum();
        var steps = 1.0;
        while (total * steps < 10.0 * weights.Length && steps < 1e12)
            steps *= 10;
        return Array.ConvertAll(weights, weight => Math.Round(weight * factor * steps) / steps);
    }
}
