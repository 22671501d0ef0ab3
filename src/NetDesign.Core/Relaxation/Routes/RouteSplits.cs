using NetDesign.Jobs;

namespace NetDesign.Relaxation.Routes;

/// <summary>Reads the route master's paths: as whole routes, or as a split where they are not.</summary>
internal static class RouteSplits
{
    /// <summary>
    /// The split on the beginning of a path that is furthest from carrying whole parts, weighed by their load. Only the
    /// shortest such beginning of each path counts, which ends just beyond the site where the flow's paths part.
    /// </summary>
    public static (PrefixBound Down, PrefixBound Up)? Fractional(RouteMaster master)
    {
        var (best, bestScore) = (((PrefixBound, PrefixBound)?)null, 0.0);
        foreach (var own in master.Flows.Where(own => own.Flow.IsWhole))
        {
            var flow = own.Flow;
            foreach (var column in own.Columns.Where(column => Distance(flow, column.Arcs, master.ValueOf(column)) > Tolerances.Whole))
            {
                for (var length = 1; length <= column.Arcs.Length; length++)
                {
                    var prefix = column.Arcs[..length];
                    var parts = own.Columns.Where(other => other.Arcs.AsSpan().StartsWith(prefix)).Sum(master.ValueOf);
                    if (Distance(flow, prefix, parts) is var distance && distance <= Tolerances.Whole)
                        continue;
                    if (flow.Load * distance > bestScore)
                        (best, bestScore) = (Below(flow, prefix, parts), flow.Load * distance);
                    break;
                }
            }
        }

        return best;
    }

    /// <summary>
    /// For a solution that is whole only within the LP's tolerances: a split that holds one more of its paths in place, or
    /// rules it out. Null once all are held.
    /// </summary>
    public static (PrefixBound Down, PrefixBound Up)? Undecided(RouteMaster master)
    {
        foreach (var own in master.Flows.Where(own => own.Flow.IsWhole).OrderByDescending(own => own.Flow.Load))
        {
            foreach (var column in own.Columns)
            {
                var held = own.Bounded.Find(row => row.Arcs.AsSpan().SequenceEqual(column.Arcs))?.Range.Least ?? 0;
                if (Math.Round(master.ValueOf(column)) is var parts && parts > held)
                    return Below(own.Flow, column.Arcs, parts - 0.5);
            }
        }

        return null;
    }

    /// <summary>The paths of a solution without a fractional split. <paramref name="digits"/> rounds the loads of split flows.</summary>
    public static IEnumerable<FlowShare> Shares(RouteMaster master, int? digits = null)
    {
        foreach (var own in master.Flows)
        {
            var shares = own.Columns.Select(column => new FlowShare(own.Flow, Clean(own.Flow, master.ValueOf(column)), column.Arcs))
                .Where(share => share.Parts > 0).ToList();
            var total = own.Flow.IsWhole ? 1 : shares.Sum(share => share.Parts);
            foreach (var share in shares)
                yield return share with { Parts = share.Parts / total };
        }

        double Clean(ScenarioFlow flow, double parts)
        {
            if (flow.IsWhole || parts < Tolerances.SmallestGap)
                return Math.Round(parts);
            var grain = Math.Pow(10, Math.Floor(Math.Log10(flow.Load)) - digits ?? 0);
            return digits is null ? parts : Math.Round(parts * flow.Load / grain) * grain / flow.Load;
        }
    }

    /// <summary>The parts that move together on a path: a pair is left unserved as a whole.</summary>
    private static int StepOf(ScenarioFlow flow, int[] prefix) => flow.IsPair && prefix[0] == flow.UnmetArc ? 2 : 1;

    private static double Distance(ScenarioFlow flow, int[] prefix, double parts) =>
        Math.Abs(Math.IEEERemainder(parts, StepOf(flow, prefix)));

    private static (PrefixBound Down, PrefixBound Up) Below(ScenarioFlow flow, int[] prefix, double parts)
    {
        var step = StepOf(flow, prefix);
        var down = new PrefixBound(flow.Scenario, flow.Commodity, prefix, IsLower: false, step * (int)Math.Floor(parts / step));
        return (down, down with { IsLower = true, Count = down.Count + step });
    }
}
