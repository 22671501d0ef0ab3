using NetDesign.Routing;

namespace NetDesign.Evaluation;

/// <summary>
/// What shortest paths cost when capacity is bought by the unit, at each link's best price. The relaxation without linking
/// inequalities and cuts gives about this much at most. It only steers the choice of a bounder, and proves nothing.
/// </summary>
internal static class UnlinkedCost
{
    public static double Of(Problem problem)
    {
        var paths = new ShortestPaths<double>(problem.Nodes, problem.Links, double.PositiveInfinity);
        paths.Use([.. problem.Staircases.Select(stairs => stairs.Top > 0 || stairs.Capacity(0) > 0)]);
        double[] rents = [.. problem.Staircases.Select(Rent)];
        var (lengths, loads, cost) = (new double[2 * rents.Length], new double[2 * rents.Length], problem.ConstantCost);
        foreach (var arc in paths.Arcs)
            lengths[arc] = rents[arc >> 1] + problem.Links[arc >> 1].UnitCost;
        foreach (var group in problem.Commodities.Index().Where(each => each.Item.NeedsRouting).GroupBy(each => each.Item.Origin))
        {
            paths.Search(group.Key, -1, lengths);
            foreach (var (index, commodity) in group.Where(each => double.IsFinite(paths.DistanceTo(each.Item.Destination))))
            {
                foreach (var arc in paths.PathTo(commodity.Destination))
                {
                    loads[arc] += commodity.Amount;
                    cost += commodity.Amount * problem.Links[arc >> 1].UnitCostOf(index);
                }
            }
        }

        foreach (var (index, link) in problem.Links.Index())
        {
            var (forth, back) = (loads[2 * index], loads[2 * index + 1]);
            var load = link.Direction == LinkDirection.Bidirected ? Math.Max(forth, back) : forth + back;
            cost += rents[index] * Math.Max(0, load - link.ExistingCapacity);
        }

        return cost;
    }

    /// <summary>The price of a unit of capacity at the link's first or its top level, whichever is less.</summary>
    private static double Rent(Staircase stairs)
    {
        return stairs.Top == 0 ? 0 : Math.Min(At(1), At(stairs.Top));

        double At(int level) => stairs.Cost(level) / (stairs.Capacity(level) - stairs.Capacity(0));
    }
}
