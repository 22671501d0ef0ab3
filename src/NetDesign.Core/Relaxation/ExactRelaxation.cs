using NetDesign.Lp;
using NetDesign.Routing;

namespace NetDesign.Relaxation;

/// <summary>The optimum of the exact relaxation.</summary>
/// <param name="Bound">
/// No feasible design of the domain costs less. Infinite if there is none; the arrays are then empty.
/// </param>
/// <param name="Levels">The level that each link needs for its load.</param>
/// <param name="Unpaid">How much more each of those levels costs than the relaxation paid.</param>
internal sealed record ExactBound(double Bound, int[] Levels, double[] Unpaid);

/// <summary>
/// Bounds a domain in exact arithmetic. Each link has its lowest level, and buys more capacity by the unit at the best price
/// that any of its levels offers. That is the pricing function without its linking inequalities, so it is weak while links
/// have many levels left, and it is the cost of the best design once they have one. All scenarios count.
/// </summary>
internal sealed class ExactRelaxation(Problem problem)
{
    private readonly double costShare = 1 - problem.CostRounding;

    /// <summary>Null if <paramref name="mayGoOn"/>, which hears of the work, has stopped it.</summary>
    public ExactBound? Solve(Domain domain, Func<double, bool> mayGoOn)
    {
        var stairs = problem.Staircases;
        CapacityOffer[] offers = [.. stairs.Select((own, link) => Offer(own, domain.Lowest(link), domain.Highest(link)))];
        var scanned = Enumerable.Range(0, stairs.Length)
            .Sum(link => 1.0 + 0.01 * Math.Min(domain.Highest(link) - domain.Lowest(link), 2 * LevelOutline.NearLevels));
        if (!mayGoOn(scanned + problem.Commodities.Length)
            || !new ExactRouter(problem, 0, offers, ToleranceUse.Covering, mayGoOn).TrySolve(out var routing))
            return null;

        // Other scenarios pay nothing for their flow, so all that they can add is that the highest levels are too low.
        var highest = CapacityOffer.Fixed([.. offers.Select(offer => offer.Most)]);
        for (var scenario = 1; scenario < problem.Scenarios.Length && routing is not null; scenario++)
        {
            if (!new ExactRouter(problem, scenario, highest, ToleranceUse.Covering, mayGoOn).TrySolve(out var other))
                break;
            routing = other is null ? null : routing;
        }

        if (routing is null)
            return new ExactBound(double.PositiveInfinity, [], []);
        var (cost, levels, unpaid) = (routing.Cost + problem.ConstantCost, new int[stairs.Length], new double[stairs.Length]);
        for (var link = 0; link < stairs.Length; link++)
        {
            var (own, lowest, load) = (stairs[link], domain.Lowest(link), routing.Loads[link]);
            cost += own.Cost(lowest);
            levels[link] = LevelFor(own, lowest, domain.Highest(link), load);
            var bought = Math.Max(0, (load - ToleranceUse.Covering.Capacity(offers[link].Free)).Truncate());
            unpaid[link] = own.Cost(levels[link]) - own.Cost(lowest) - bought * offers[link].Price;
        }

        return new ExactBound(cost.Truncate() * costShare, levels, unpaid);
    }

    /// <summary>The price is rounded down, and each level's capacity up, by more than these few operations can err.</summary>
    private CapacityOffer Offer(Staircase stairs, int lowest, int highest)
    {
        const double Up = 1 + 8 * Tolerances.Roundoff;
        var (free, price) = (stairs.Capacity(lowest), double.MaxValue);
        if (free >= problem.TotalDemand || lowest == highest)
            return new CapacityOffer(free, stairs.Capacity(highest), 0);

        // The best price is found at a bend of the hull. Only the highest level can have more capacity than is of use.
        var outline = new LevelOutline(stairs).Of(lowest + 1, highest - 1, steady: 0);
        var unblurred = outline.HeadCount < outline.Count ? 1 - 2 * stairs.Hull.Blur : 1;
        foreach (var level in Enumerable.Range(0, outline.Count).Select(place => outline[place].Level).Append(highest))
        {
            var more =
                Up * Tolerances.MostLoad(Math.Min(stairs.Capacity(level), problem.TotalDemand)) - Tolerances.MostLoad(free);
            price = Math.Min(price, Math.Max(0, unblurred * stairs.Cost(level) - stairs.Cost(lowest)) / more / Up);
        }

        return new CapacityOffer(free, stairs.Capacity(highest), price);
    }

    private static int LevelFor(Staircase stairs, int low, int high, Rational load)
    {
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = load <= ToleranceUse.Covering.Capacity(stairs.Capacity(middle)) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
