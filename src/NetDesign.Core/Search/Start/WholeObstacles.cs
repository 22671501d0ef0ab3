using static System.FormattableString;

namespace NetDesign.Search;

/// <summary>Finds the commodities that have paths, but none that is wide enough for a whole part, or no two that keep apart.</summary>
internal static class WholeObstacles
{
    /// <summary>A sentence for each such commodity of a demand table. <paramref name="ofTable"/> names the table, if need be.</summary>
    public static IEnumerable<string> Of(Network network, int table, string ofTable, Func<bool> isLate)
    {
        var rules = new RuleObstacles(network, table);
        var linksAt = network.Links.Index().SelectMany(link => new[] { link.Item.From, link.Item.To }, (link, node) => (node, link.Index))
            .ToLookup(end => end.node, end => end.Index);
        foreach (var (index, commodity) in network.Tables[table].Index().TakeWhile(_ => !isLate()))
        {
            if (commodity is not { HasWholeRoutes: true, UnmetCost: null, Supplies: null })
                continue;
            var part = commodity.Amount / commodity.Pieces;
            bool[] open = [.. network.Links.Select((link, own) => Tolerances.Fits(Tolerances.LeastDelivery(part), link.LimitOf(index))
                && network.Staircases[own] is var stairs && stairs.LevelFor(Tolerances.LeastDelivery(part * link.WeightOf(index, commodity.Weight))) <= stairs.Top)];
            var start = $"Commodity '{commodity.Id}'{ofTable} from '{network.Nodes[commodity.Origin].Name}' to '{network.Nodes[commodity.Destination].Name}'";
            if (IsCutBy([]))
            {
                yield return Invariant($"{start} travels in pieces of {part}, and none of its allowed paths can be made that wide.");
                continue;
            }

            var links = commodity.Protection == Protection.Dedicated ? network.Links.Index() : [];
            var sites = commodity.Protection == Protection.Dedicated && network.Requirements.Survive.HasFlag(Survivability.Sites)
                ? network.Nodes.Index().Where(site => !commodity.EndsAt(site.Index))
                : [];
            var shared = links.Where(link => IsCutBy([link.Index])).Select(link => $"link '{link.Item.Id}'")
                .Concat(sites.Where(site => IsCutBy([.. linksAt[site.Index]])).Select(site => $"site '{site.Item.Name}'"));
            if (shared.FirstOrDefault() is { } needed)
                yield return $"{start} has no dedicated backup: every allowed path that is wide enough takes {needed}.";

            bool IsCutBy(int[] failed)
            {
                var closed = Array.FindAll(failed, link => open[link]);
                Array.ForEach(closed, link => open[link] = false);
                var joins = rules.Join(index, commodity.Origin, commodity.Destination, open);
                Array.ForEach(closed, link => open[link] = true);
                return !joins;
            }
        }
    }
}
