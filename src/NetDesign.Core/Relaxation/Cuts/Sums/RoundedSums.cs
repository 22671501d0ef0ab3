using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Mixed-integer rounding of a weighted sum of covering cuts. With h a link's term in the sum, counted from its anchor level,
/// and f the fraction of the right side H, round(v) = floor(v) + min(1, frac(v) / f) is subadditive on all numbers and
/// never falls. So sum of h >= H implies sum of round(h) >= ceiling(H). Halves of three cutsets give the inequality of
/// a partition in three.
/// </summary>
internal static class RoundedSums
{
    /// <summary>A smaller fraction would magnify rounding errors, and a larger one gains nothing.</summary>
    private const double LeastFraction = 1e-3, MostFraction = 0.99;

    public static Cut Build(Problem problem, RoundedSumDefinition definition, Cut[] parts)
    {
        if (!parts.All(part => part.IsCovering) || parts.Length != definition.Weights.Count(weight => weight > 0)
            || parts.Length != definition.Weights.Length || parts.Length == 0)
            return Cut.Trivial(definition);
        var links = TermsByLink(parts, definition.Weights);
        var anchored = links.ConvertAll(link => link.At(definition.Anchors[link.Link]));
        var magnitude = definition.Weights.Sum() + anchored.Sum();
        var rightSide = definition.Weights.Sum() - anchored.Sum() - Inequality.MarginOf(problem) * magnitude;
        var fraction = rightSide - Math.Floor(rightSide);
        if (fraction is not (>= LeastFraction and <= MostFraction))
            return Cut.Trivial(definition);
        var terms = links.Zip(
            anchored, (link, anchor) => (link.Link, (Func<int, double>)(level => Round(link.At(level) - anchor, fraction))));
        var rounded = new Inequality([.. terms], Math.Ceiling(rightSide), magnitude / fraction);
        return (rounded with { Step = 1, PartsRank = Math.Max(1, parts.Max(part => part.Rank)) }).ToCut(problem, definition);
    }

    /// <summary>The most violated rounding of one cut, if any, scaled so that the step of a fractional link counts as 1.</summary>
    public static IEnumerable<Cut> Round(CutSeparator separator, Cut cut)
    {
        var point = separator.Point;
        var steps = (cut.IsCovering ? cut.Terms : []).Select(term =>
            term.LevelCoefficient(point.HighestOf(term.Link)) - term.LevelCoefficient(point.LowestOf(term.Link)));
        var trials = steps.Where(step => step > 1e-4 * cut.RightSide).DistinctBy(step => Math.Round(step, 6)).Take(5)
            .Select(step => Try([cut], [cut.RightSide / step], point, separator.Meter));
        return Deepest(separator, trials).Take(1);
    }

    /// <summary>Builds the clearly violated trials, the deepest first.</summary>
    public static IEnumerable<Cut> Deepest(CutSeparator separator, IEnumerable<Trial> trials) => trials
        .Where(trial => trial.Violation > 0.05).OrderByDescending(trial => trial.Violation / Math.Sqrt(trial.Parts.Length))
        .Select(trial => separator.Charge(Build(separator.Model.Problem, trial.Definition, trial.Parts)));

    /// <summary>Anchors all links at their lowest levels in the point, their likeliest or 0, whichever is most violated.</summary>
    public static Trial Try(Cut[] parts, double[] weights, FractionalPoint point, WorkMeter meter)
    {
        var links = TermsByLink(parts, weights).FindAll(link => point.HighestOf(link.Link) > 0);
        var values = links.ConvertAll(
            link => point.Levels[link.Link].ConvertAll(each => (each.Level, each.Share, Value: link.At(each.Level))));
        meter.Add(2 + 0.15 * parts.Sum(part => part.Terms.Length) + 0.2 * links.Count);
        var best = new Trial(0, parts, weights, []);
        for (var rule = 0; rule < 3; rule++)
        {
            var anchors = values.ConvertAll(own => rule == 0 ? own[0] : rule == 1 ? own.MaxBy(each => each.Share) : default);
            var rightSide = weights.Sum() - anchors.Sum(anchor => anchor.Value) - Tolerances.SmallestGap;
            var (fraction, violation) = (rightSide - Math.Floor(rightSide), Math.Ceiling(rightSide));
            if (fraction is not (>= 2 * LeastFraction and <= MostFraction))
                continue;
            for (var index = 0; index < links.Count; index++)
            {
                foreach (var (_, share, value) in values[index])
                    violation -= share * Round(value - anchors[index].Value, fraction);
            }

            if (violation <= best.Violation)
                continue;
            best = new Trial(violation, parts, weights, new int[point.Levels.Length]);
            foreach (var (link, anchor) in links.Zip(anchors))
                best.Anchors[link.Link] = anchor.Level;
        }

        return best;
    }

    private static double Round(double value, double fraction) =>
        Math.Floor(value) + Math.Min(1, (value - Math.Floor(value)) / fraction);

    /// <summary>A weight applies to its part as scaled to a right side of 1, which is what stored definitions mean.</summary>
    private static List<LinkSum> TermsByLink(Cut[] parts, double[] weights) =>
    [
        .. parts.Zip(weights)
            .SelectMany(part => part.First.Terms, (part, term) => (Term: term, Weight: part.Second / part.First.RightSide))
            .GroupBy(each => each.Term.Link, (link, terms) => new LinkSum(link, [.. terms])),
    ];

    /// <summary>A rounded sum with its violation in modules.</summary>
    public sealed record Trial(double Violation, Cut[] Parts, double[] Weights, int[] Anchors)
    {
        public RoundedSumDefinition Definition => new([.. Parts.Select(part => part.Definition)], Weights, Anchors);
    }

    private sealed record LinkSum(int Link, (CutTerm Term, double Weight)[] Terms)
    {
        public double At(int level)
        {
            var sum = 0.0;
            foreach (var (term, weight) in Terms)
                sum += weight * term.LevelCoefficient(level);
            return sum;
        }
    }
}
