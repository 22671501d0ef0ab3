using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Routes;

/// <summary>
/// Cuts that say that whole flows do not fill a link as sand would. Give each flow a whole number of points. Then
/// <code>sum of the points of the flows on a channel &lt;= the most points that fit into capacity(level)</code>
/// where the right side is a 0-1 knapsack. That holds for any points, so only the strength of a cut depends on their choice.
/// </summary>
internal sealed class LinkPacking(Problem problem, WorkMeter meter)
{
    /// <summary>Among more flows than this on a channel, small ones fill nearly any gap.</summary>
    private const int MostFlows = 40;

    /// <summary>The most points of a flow in the search, and the steps of that search.</summary>
    private const int MostPoints = 12, Steps = 30;

    /// <summary>A cut must be violated by this share of the most points that a flow has.</summary>
    private const double LeastViolation = 0.05;

    /// <summary>The least load that reaches each sum of points exactly, and the flows that make it up, as bits.</summary>
    private double[] least = new double[MostFlows * MostPoints + 1];
    private readonly long[] members = new long[MostFlows * MostPoints + 1];

    /// <summary>The term on a link's levels and the points of each commodity, for a cut that removes these shares; or null.</summary>
    /// <param name="link">The link.</param>
    /// <param name="levels">The shares of its levels.</param>
    /// <param name="shares">The shares of the flows on one of its channels.</param>
    /// <param name="flows">All flows of the scenario that cross a link at most once.</param>
    public (CutTerm Term, int[] PerPart)? Find(
        int link, List<(int Level, double Capacity, double Share)> levels, Dictionary<ScenarioFlow, double> shares,
        IEnumerable<ScenarioFlow> flows)
    {
        ScenarioFlow[] present = [.. shares.Keys];
        var loads = Array.ConvertAll(present, LoadOf);
        if (present.Length is < 2 or > MostFlows || loads.Sum() <= levels[0].Capacity || Search(loads, [.. shares.Values], levels) is not { } points)
            return null;
        var perPart = new int[present[0].Set.Commodities.Length];
        foreach (var (index, flow) in present.Index())
            perPart[flow.Commodity] = points[index];
        var total = Pack(loads, points);
        var rooms = levels.ConvertAll(level => (level.Capacity, Most: MostWithin(level.Capacity, total)));

        // Another flow gets as many points as it can without raising the right side at the levels in use, the largest first.
        foreach (var flow in flows.Where(flow => perPart[flow.Commodity] == 0).OrderByDescending(LoadOf))
        {
            var lifted = rooms.Where(room => LoadOf(flow) <= Widened(room.Capacity))
                .Select(room => room.Most - MostWithin(room.Capacity, room.Most, LoadOf(flow))).DefaultIfEmpty().Min();
            if (lifted <= 0 || total + lifted > MostFlows * MostPoints * MostPoints)
                continue;
            perPart[flow.Commodity] = lifted;
            total = Add(LoadOf(flow), lifted, total);
        }

        // From here on each entry is the least load that reaches at least its points, which rises with the points.
        var table = least[..(total + 1)];
        for (var sum = total - 1; sum >= 0; sum--)
            table[sum] = Math.Min(table[sum], table[sum + 1]);
        var stairs = problem.Staircases[link];
        return (CutTerm.Rising(link, stairs, level => Reached(table, Widened(stairs.Capacity(level)))), perPart);

        double LoadOf(ScenarioFlow flow) => flow.LoadOn(2 * link);
    }

    /// <summary>A capacity with the checker's tolerance, and the rounding of a sum of loads.</summary>
    private static double Widened(double capacity) => capacity * (1 + ScenarioFlow.Leeway + 1e4 * Tolerances.Roundoff);

    private static int Reached(double[] table, double capacity)
    {
        var (low, high) = (0, table.Length - 1);
        while (low < high)
        {
            var middle = (low + high + 1) >>> 1;
            (low, high) = table[middle] <= capacity ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    /// <summary>
    /// Looks for the mix of packings that comes nearest to the shares, by the method of Frank and Wolfe. What the mix lacks of each
    /// flow is the direction of the next knapsack, and the best of these directions gives the points.
    /// </summary>
    private int[]? Search(double[] loads, double[] shares, List<(int Level, double Capacity, double Share)> levels)
    {
        var (mix, next, points) = (new double[loads.Length], new double[loads.Length], new int[loads.Length]);
        var (best, bestDepth) = ((int[]?)null, 0.0);
        for (var step = 0; step < Steps; step++)
        {
            var mostLacking = 0.0;
            for (var flow = 0; flow < loads.Length; flow++)
                mostLacking = Math.Max(mostLacking, shares[flow] - mix[flow]);
            if (mostLacking < LeastViolation / 4)
                break;
            var (violation, norm) = (0.0, 0.0);
            for (var flow = 0; flow < loads.Length; flow++)
            {
                points[flow] = (int)Math.Round(MostPoints * Math.Max(0, shares[flow] - mix[flow]) / mostLacking);
                (violation, norm) = (violation + points[flow] * shares[flow], norm + points[flow] * points[flow]);
            }

            var total = Pack(loads, points);
            Array.Clear(next);
            foreach (var (_, capacity, share) in levels)
            {
                var most = MostWithin(capacity, total);
                violation -= share * most;

                // Flows without points fill the room that is left.
                var room = capacity - least[most];
                for (var flow = 0; flow < loads.Length; flow++)
                {
                    var fills = points[flow] == 0 && loads[flow] <= room;
                    room -= fills ? loads[flow] : 0;
                    next[flow] += fills || (members[most] >> flow & 1) == 1 ? share : 0;
                }
            }

            if (violation > LeastViolation * MostPoints && violation / Math.Sqrt(norm) > bestDepth)
                (best, bestDepth) = ([.. points], violation / Math.Sqrt(norm));
            var (gain, length) = (0.0, double.Epsilon);
            for (var flow = 0; flow < loads.Length; flow++)
            {
                var move = next[flow] - mix[flow];
                (gain, length) = (gain + move * (shares[flow] - mix[flow]), length + move * move);
            }

            var stride = step == 0 ? 1 : Math.Clamp(gain / length, 0.5 / (step + 2), 1);
            for (var flow = 0; flow < loads.Length; flow++)
                mix[flow] += stride * (next[flow] - mix[flow]);
        }

        return best;
    }

    /// <summary>Fills the tables for these flows, and returns the sum of their points.</summary>
    private int Pack(double[] loads, int[] points)
    {
        var total = 0;
        (least[0], members[0]) = (0, 0);
        for (var flow = 0; flow < loads.Length; flow++)
            total = points[flow] > 0 ? Add(loads[flow], points[flow], total, 1L << flow) : total;
        return total;
    }

    private int Add(double load, int points, int total, long bit = 0)
    {
        if (least.Length <= total + points)
            Array.Resize(ref least, 2 * (total + points));
        least.AsSpan(total + 1, points).Fill(double.PositiveInfinity);
        for (var sum = total; sum >= 0; sum--)
        {
            if (least[sum] + load >= least[sum + points])
                continue;
            least[sum + points] = least[sum] + load;
            if (bit != 0)
                members[sum + points] = members[sum] | bit;
        }

        meter.Add(0.03 + 0.002 * total);
        return total + points;
    }

    /// <summary>The most points, up to <paramref name="most"/>, that fit beside a load that fits by itself.</summary>
    private int MostWithin(double capacity, int most, double beside = 0)
    {
        while (most > 0 && least[most] + beside > Widened(capacity))
            most--;
        return most;
    }
}
