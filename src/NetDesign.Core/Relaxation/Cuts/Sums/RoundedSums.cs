using NetDesign.Jobs;
using NetDesign.Relaxation.Capacity;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Mixed-integer rounding of a weighted sum of cuts. With h a link's term in the sum, counted from its anchor level,
/// and f the fraction of the right side H, round(v) = floor(v) + min(1, frac(v) / f) is subadditive on all numbers and
/// never falls. So sum of h >= H implies sum of round(h) >= ceiling(H). Halves of three cutsets give the inequality of
/// a partition in three.
/// </summary>
internal static class RoundedSums
{
    /// <summary>A smaller fraction would magnify rounding errors, and a larger one gains nothing.</summary>
    private const double LeastFraction = 1e-3, MostFraction = 0.99;

    public static Inequality? Build(Problem problem, RoundedSumDefinition definition, LevelCut[] parts)
    {
        if (parts.Any(part => double.IsFinite(part.CostUnit)) || !definition.Weights.All(weight => weight > 0))
            return null;
        var links = TermsByLink(parts, definition.Weights);
        var anchored = links.ConvertAll(link => link.At(definition.Anchors[link.Link]));
        var magnitude = definition.Weights.Sum() + anchored.Sum();
        var rightSide = definition.Weights.Sum() - anchored.Sum() - LevelCut.MarginOf(problem) * magnitude;
        var fraction = rightSide - Math.Floor(rightSide);
        if (fraction is not (>= LeastFraction and <= MostFraction))
            return null;
        List<(int, Func<int, double>)> terms =
            [.. links.Select((link, index) =>
                (link.Link, (Func<int, double>)(level => Round(link.At(level) - anchored[index], fraction))))];
        return new Inequality(
            terms, Math.Ceiling(rightSide), magnitude / fraction)
        { Step = 1, Rank = 1 + parts.Max(part => part.Rank) };
    }

    /// <summary>
    /// The anchors with which the rounded sum is most violated, as far as a few trials find, and that violation in
    /// modules.
    /// </summary>
    public static (double Violation, int[] Anchors) Try(LevelCut[] parts, double[] weights, LevelPoint point, WorkMeter meter)
    {
        var links = TermsByLink(parts, weights).FindAll(link => point.HighestOf(link.Link) > 0);
        var values = new double[point.Levels.Count];
        foreach (var link in links)
        {
            for (var entry = point.Starts[link.Link]; entry < point.Starts[link.Link + 1]; entry++)
                values[entry] = link.At(point.Levels[entry]);
        }

        meter.Add(2 + 0.15 * parts.Sum(part => part.Cut.Terms.Length) + 0.2 * links.Count);
        var best = (Violation: 0.0, Anchors: Array.Empty<int>());
        Func<int, int>[] choices = [link => point.Starts[link], Likeliest, _ => -1];
        foreach (var entryOf in choices)
        {
            var rightSide = weights.Sum() - links.Sum(link => entryOf(link.Link) is >= 0 and var entry
                ? values[entry]
                : 0) - Tolerances.SmallestGap;
            var (fraction, violation) = (rightSide - Math.Floor(rightSide), Math.Ceiling(rightSide));
            if (fraction is not (>= 2 * LeastFraction and <= MostFraction))
                continue;
            foreach (var link in links)
            {
                var anchored = entryOf(link.Link) is >= 0 and var anchor ? values[anchor] : 0;
                for (var entry = point.Starts[link.Link]; entry < point.Starts[link.Link + 1]; entry++)
                    violation -= point.Shares[entry] * Round(values[entry] - anchored, fraction);
            }

            if (violation <= best.Violation)
                continue;
            best = (violation, new int[point.Capacities.Length]);
            foreach (var link in links)
                best.Anchors[link.Link] = entryOf(link.Link) is >= 0 and var entry ? point.Levels[entry] : 0;
        }

        return best;

        int Likeliest(int link)
        {
            var likeliest = point.Starts[link];
            for (var entry = likeliest + 1; entry < point.Starts[link + 1]; entry++)
                likeliest = point.Shares[entry] > point.Shares[likeliest] ? entry : likeliest;
            return likeliest;
        }
    }

    private static double Round(double value, double fraction) =>
        Math.Floor(value) + Math.Min(1, (value - Math.Floor(value)) / fraction);

    private static List<LinkSum> TermsByLink(LevelCut[] parts, double[] weights)
    {
        var sums = new Dictionary<int, LinkSum>();
        foreach (var (part, weight) in parts.Zip(weights))
        {
            for (var term = 0; term < part.Cut.Terms.Length; term++)
            {
                var link = part.Cut.Terms[term].Link;
                if (!sums.TryGetValue(link, out var sum))
                    sums[link] = sum = new LinkSum(link, []);
                sum.Terms.Add((part, term, weight));
            }
        }

        return [.. sums.Values];
    }

    private sealed record LinkSum(int Link, List<(LevelCut Part, int Term, double Weight)> Terms)
    {
        public double At(int level)
        {
            var sum = 0.0;
            foreach (var (part, term, weight) in Terms)
                sum += weight * part.Coefficient(term, level);
            return sum;
        }
    }
}
