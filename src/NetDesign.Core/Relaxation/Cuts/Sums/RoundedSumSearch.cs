using System.Numerics;
using NetDesign.Jobs;
using NetDesign.Relaxation.Capacity;

namespace NetDesign.Relaxation.Cuts;

/// <summary>Chooses cuts and weights for <see cref="RoundedSums"/>.</summary>
internal sealed class RoundedSumSearch(LevelPoint point, WorkMeter meter)
{
    /// <summary>In modules: how violated a rounded sum must be, and how slack a part of it may be.</summary>
    private const double LeastViolation = 0.05, MostSlack = 0.5;

    /// <summary>Deeper and longer sums are dense, and slow to send and to build.</summary>
    private const int MostRank = 2, MostParts = 7, MostRows = 256;

    private const int MostScales = 5;

    private readonly Random random = new(1);

    /// <summary>Rounds one cut, scaled so that the step of one of its fractional links counts as 1.</summary>
    public (RoundedSumDefinition Definition, LevelCut[] Parts)? Round(LevelCut cut)
    {
        var steps = cut.Cut.Terms.Select((_, term) => StepOf(cut, term)).Where(step => step > 1e-4)
            .DistinctBy(step => Math.Round(step, 7));
        var trials = steps.Take(MostScales)
            .Select(step => (Weight: 1 / step, Result: RoundedSums.Try([cut], [1 / step], point, meter)));
        return trials.Where(trial => trial.Result.Violation > LeastViolation)
            .OrderByDescending(trial => trial.Result.Violation)
            .Select(trial =>
                ((RoundedSumDefinition, LevelCut[])?)(new([cut.Cut.Definition], [trial.Weight], trial.Result.Anchors), [cut]))
            .FirstOrDefault();
    }

    /// <summary>
    /// Finds sets of nearly tight rounded cuts in whose sum every fractional link has an even coefficient, by
    /// elimination modulo 2. Half of such a sum loses nothing in rounding, so it is violated if its right side is odd.
    /// </summary>
    public List<(double Violation, RoundedSumDefinition Definition, LevelCut[] Parts)> Halves(
        IEnumerable<LevelCut> cuts, double work)
    {
        var (limit, found) = (meter.Spent + work, new List<(double, RoundedSumDefinition, LevelCut[])>());
        var rows = cuts.Where(cut => cut is { Steps: > 0, Rank: < MostRank })
            .Select(cut => (Cut: cut, Slack: -cut.Violation(point) * cut.Steps)).Where(row => row.Slack < MostSlack)
            .OrderBy(row => row.Slack + 0.1 * row.Cut.Rank + 0.1 * random.NextDouble()).Take(MostRows).ToArray();
        var parities = Array.ConvertAll(rows, row => Parity(row.Cut));
        var (tried, order) = (new HashSet<BigInteger>(), Enumerable.Range(0, rows.Length).ToArray());
        for (var pass = 0; pass < 8 && meter.Spent < limit; pass++, random.Shuffle(order))
        {
            var pivots = new Dictionary<long, (BigInteger Odd, BigInteger Members)>();
            foreach (var row in order.TakeWhile(_ => meter.Spent < limit))
            {
                var (odd, members) = (parities[row], BigInteger.One << row);
                while (odd > 1 && pivots.TryGetValue(odd.GetBitLength(), out var pivot))
                {
                    (odd, members) = (odd ^ pivot.Odd, members ^ pivot.Members);
                    meter.Add(0.1);
                }

                if (odd > 1)
                    pivots[odd.GetBitLength()] = (odd, members);
                else if (odd.IsOne && BigInteger.PopCount(members) <= MostParts && tried.Add(members))
                    Try([.. rows.Where((_, index) => !(members >> index).IsEven).Select(each => each.Cut)]);
            }
        }

        return found;

        void Try(LevelCut[] parts)
        {
            var weights = Array.ConvertAll(parts, part => part.Steps / 2);
            if (RoundedSums.Try(parts, weights, point, meter) is { Violation: > LeastViolation } trial)
                found.Add((trial.Violation, new([.. parts.Select(part => part.Cut.Definition)], weights, trial.Anchors),
                    parts));
        }
    }

    /// <summary>How much a term rises between the lowest and the highest level that the point gives its link.</summary>
    private double StepOf(LevelCut cut, int term)
    {
        var link = cut.Cut.Terms[term].Link;
        return cut.Coefficient(term, point.HighestOf(link)) - cut.Coefficient(term, point.LowestOf(link));
    }

    /// <summary>
    /// Counted from each link's lowest level in the point: bit 0 for an odd right side, and a bit for each odd entry.
    /// </summary>
    private BigInteger Parity(LevelCut cut)
    {
        var (odd, rightSide) = (BigInteger.Zero, cut.Steps);
        foreach (var (term, link) in cut.Cut.Terms.Select(term => term.Link).Index())
        {
            var lowest = cut.Steps * cut.Coefficient(term, point.LowestOf(link));
            rightSide -= lowest;
            for (var entry = point.Starts[link] + 1; entry < point.Starts[link + 1]; entry++)
            {
                if (IsOdd(cut.Steps * cut.Coefficient(term, point.Levels[entry]) - lowest))
                    odd |= BigInteger.One << (entry - link);
            }
        }

        meter.Add(0.5 + 0.05 * cut.Cut.Terms.Length);
        return IsOdd(rightSide) ? odd | BigInteger.One : odd;

        static bool IsOdd(double value) => ((long)Math.Round(value) & 1) == 1;
    }
}
