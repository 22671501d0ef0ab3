using NetDesign.Formats.Text;
using static System.FormattableString;

namespace NetDesign.Formats;

/// <summary>
/// A plan finds its links by their ids and ends. Between the same two sites, links without ids differ only by their position,
/// so a table that was sorted since would move the plan's purchases to other links.
/// </summary>
internal static class ParallelLinks
{
    /// <summary>The warning for a plan that buys on such a link; null if it buys on none.</summary>
    public static string? Warning(Instance instance, SolveResult plan)
    {
        var network = instance.Network;
        var now = network.Links.ToLookup(link => Pair(network.Nodes[link.From].Name, network.Nodes[link.To].Name));
        var then = plan.Links.ToLookup(link => Pair(link.From, link.To));
        var doubtful = new List<(LinkResult Stated, Link Link)>();
        var purchases = plan.Links.Where(link => link.Modules.Any(module => module.Count > 0));
        foreach (var stated in purchases.Where(link => instance.NumberedLinks.Contains(link.Id)))
        {
            var pair = Pair(stated.From, stated.To);
            var rivals = now[pair].Where(link => link.IsTwoWay || network.Nodes[link.From].Name == stated.From).ToList();
            if (rivals.Find(link => link.Id == stated.Id) is { } same
                && (rivals.Count > 1 || then[pair].Count(other => same.IsTwoWay || other.From == stated.From) > 1))
            {
                doubtful.Add((stated, same));
            }
        }

        if (doubtful.Count == 0)
            return null;
        var changed = doubtful.Select(each => Change(each.Stated, each.Link)).FirstOrDefault(change => change is not null);
        return $"Warning: parallel links have no id, so the plan's purchases on {Names.List(doubtful.Select(each => each.Stated.Id))} "
            + $"were matched to them by row position.{changed} If rows have moved since the plan was made, these are other links. "
            + "A column 'id' in a table of links settles it.";
    }

    private static (string, string) Pair(string from, string to) => string.CompareOrdinal(from, to) <= 0 ? (from, to) : (to, from);

    private static string? Change(LinkResult stated, Link link)
    {
        var capacity = link.ExistingCapacity + stated.Modules.Sum(module => module.Count * module.Capacity);
        return Math.Abs(capacity - stated.Capacity) <= 1e-9 * capacity
            ? null
            : $" The capacity of link {Names.Quote(link.Id)} differs from the plan's: "
                + Invariant($"it is {capacity:G12}, and was {stated.Capacity:G12}.");
    }
}
