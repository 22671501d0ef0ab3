using NetDesign.Formats.Text;

namespace NetDesign.Verification;

/// <summary>One period of a plan as an ordinary network and result, in which the earlier periods' purchases are in place.</summary>
internal sealed record PeriodView(Period Period, double Discount, Network Network, SolveResult Result)
{
    /// <summary>Each of the network's periods with the result's of the same place. They are made as they are asked for.</summary>
    /// <exception cref="InputException">The result has other periods, or buys what the network does not offer.</exception>
    public static IEnumerable<PeriodView> Of(Network network, SolveResult result)
    {
        var timeline = network.Timeline!;
        if (!timeline.Periods.Select(period => period.Name).SequenceEqual(result.Periods.Select(period => period.Name)))
        {
            var stated = result.Periods.Count == 0 ? "no periods" : $"the periods {Names.List(result.Periods.Select(period => period.Name))}";
            throw new InputException($"the result has {stated}, but the instance has {Names.List(timeline.Periods.Select(period => period.Name))}");
        }

        var (indices, counts) = (new NameIndex("link", network.Links.Select(link => link.Id)), network.Links.Select(link => new int[link.Modules.Count]).ToArray());
        foreach (var (index, period) in timeline.Periods.Index())
        {
            var own = timeline.Networks[index];
            var found = new Network(
                own.Nodes, own.Links.Zip(counts, Installation.After), own.Commodities, 0, own.Requirements with { Budget = period.Budget });
            yield return new(period, timeline.Discounts[index], found, result.Periods[index].AsResult());
            foreach (var stated in result.Periods[index].Links)
            {
                var link = indices[stated.Id];
                counts[link] = [.. counts[link].Zip(CountsOf(found.Links[link], stated.Modules), (before, more) => checked(before + more))];
            }
        }
    }

    /// <summary>How many of each of a link's module types these are. Of two types with one capacity, the cheaper is meant.</summary>
    public static int[] CountsOf(Link link, IEnumerable<ModuleCount> modules)
    {
        Purchase.Of(link, modules);
        var counts = new int[link.Modules.Count];
        foreach (var size in modules.GroupBy(module => module.Capacity, module => (long)module.Count))
        {
            var (type, _) = link.Modules.Index().Where(offer => offer.Item.Capacity == size.Key).MinBy(offer => offer.Item.Cost);
            counts[type] = size.Sum() <= Limits.LevelsInPeriods ? (int)size.Sum() : throw new InputException($"link {Names.Quote(link.Id)} has too many modules");
        }

        return counts;
    }
}
