using System.Numerics;
using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// The <see cref="RoundedSums"/> of single binding cuts, and of halves of nearly tight ones. Partition inequalities are among
/// them.
/// </summary>
internal sealed class SumFamily(CutSeparator separator) : ICutFamily
{
    /// <summary>Deeper and longer sums are dense, and slow to send and to build.</summary>
    private const int MostRank = 3, MostParts = 7;

    /// <summary>How many cuts, with at most how many modules of slack, the parts are chosen from.</summary>
    private const int MostRows = 256;

    private const double MostSlack = 0.5;

    private readonly WorkMeter meter = separator.Meter;
    private readonly Random random = new(1);

    public CutKinds Kinds => CutKinds.Sums;

    public Cut? Build(CutDefinition definition) => definition is RoundedSumDefinition sum
        ? RoundedSums.Build(separator.Model.Problem, sum, Array.ConvertAll(sum.Parts, separator.Build))
        : null;

    public IEnumerable<Cut> Find(CutRequest request)
    {
        var (point, limit) = (separator.Point, meter.Spent + request.Work);

        // An ascent has pooled few cutsets, since its flows satisfy most, but those may still be parts.
        if (point.IsAveraged)
            separator.Search(new CutRequest(CutKinds.Cutsets, request.Work / 2, MostRows) { MostSlack = MostSlack });
        var single = point.Binding.Where(cut => cut.Rank <= 1).TakeWhile(_ => meter.Spent < limit)
            .SelectMany(cut => RoundedSums.Round(separator, cut));
        var halves = RoundedSums.Deepest(separator, Halves(point.IsAveraged ? WithoutFaintShares() : point, limit));
        return halves.Take(Math.Max(request.Most / 2, request.Most - point.Binding.Count)).Concat(single);
    }

    /// <summary>An ascent's noise gives small shares to many levels, which would make every link look fractional.</summary>
    private FractionalPoint WithoutFaintShares()
    {
        var clear = new FractionalPoint(separator.Model);
        foreach (var (link, levels) in separator.Point.Levels.Index().Where(each => each.Item.Count > 0))
        {
            var least = Math.Min(0.08, levels.Max(level => level.Share));
            var kept = levels.FindAll(level => level.Share >= least);
            kept.ForEach(level => clear.AddLevel(link, level.Level, level.Share / kept.Sum(each => each.Share)));
        }

        return clear;
    }

    /// <summary>
    /// Finds sets of nearly tight rounded cuts in whose sum every fractional link has an even coefficient, by elimination
    /// modulo 2. Half of such a sum loses nothing in rounding, so it is violated if its right side is odd.
    /// </summary>
    private List<RoundedSums.Trial> Halves(FractionalPoint point, double limit)
    {
        var rows = separator.Pool.Measure(point).Tight(MostSlack)
            .Where(row => row.Cut is { IsCovering: true, Rank: > 0 and < MostRank })
            .OrderBy(row => 0.1 * (row.Cut.Rank + random.NextDouble()) - row.Violation)
            .Take(Math.Max(MostRows, 2 * point.Levels.Length)).Select(row => row.Cut).ToArray();
        var bits = new Dictionary<(int Link, int Level), int>();
        var parities = Array.ConvertAll(rows, row => Parity(row, point, bits));
        var (found, tried) = (new List<RoundedSums.Trial>(), new HashSet<BigInteger>());
        int[] order = [.. Enumerable.Range(0, rows.Length)];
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
                if (!odd.IsOne || BigInteger.PopCount(members) > MostParts || !tried.Add(members))
                    continue;
                Cut[] parts = [.. rows.Where((_, index) => !(members >> index).IsEven)];
                found.Add(RoundedSums.Try(parts, Array.ConvertAll(parts, part => part.RightSide / 2), point, meter));
            }
        }

        return found;
    }

    /// <summary>
    /// A cut modulo 2, counted from each link's lowest level in the point. Bit 0 is the right side, and <paramref name="bits"/>
    /// gives one to each higher level.
    /// </summary>
    private BigInteger Parity(Cut cut, FractionalPoint point, Dictionary<(int Link, int Level), int> bits)
    {
        var (odd, rightSide) = (BigInteger.Zero, cut.RightSide);
        foreach (var term in cut.Terms)
        {
            var lowest = term.LevelCoefficient(point.LowestOf(term.Link));
            rightSide -= lowest;
            foreach (var (level, _, _) in point.Levels[term.Link])
            {
                if (!IsOdd(term.LevelCoefficient(level) - lowest))
                    continue;
                bits.TryAdd((term.Link, level), bits.Count + 1);
                odd |= BigInteger.One << bits[(term.Link, level)];
            }
        }

        meter.Add(0.5 + 0.05 * cut.Terms.Length);
        return IsOdd(rightSide) ? odd | BigInteger.One : odd;

        static bool IsOdd(double value) => ((long)Math.Round(value) & 1) == 1;
    }
}
