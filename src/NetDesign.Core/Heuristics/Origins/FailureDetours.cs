namespace NetDesign.Heuristics;

/// <summary>Takes the flow of each scenario off what has failed in it.</summary>
internal sealed class FailureDetours(Problem problem, Corridors corridors, Bypass bypass, FlowPlan plan, ScenarioFlows flows)
{
    private readonly int[] shift = new int[corridors.Demands.Width];
    private readonly PathTracer tracer = new(corridors);

    /// <summary>
    /// A single link of the first table follows its backup. Other flow goes around on short detours that keep to the links
    /// in use where they can. False if some flow has no way around.
    /// </summary>
    public bool Clear(int index, Random random)
    {
        var scenario = problem.Scenarios[index];
        if (scenario is { Table: 0, FailedSite: < 0, FailedLinks: [var only] } && plan.BackupOf(only) is { } backup)
        {
            var arc = corridors.ArcOf[only];
            Lanes.Along(plan.RowOf(arc >> 1), arc, bothWays: problem.Links[only].IsTwoWay, shift);
            flows.Add(index, [arc ^ 1, .. backup], 1, shift);
            return true;
        }

        if (scenario.FailedSite >= 0)
            Drop(index, scenario.Table, scenario.FailedSite);
        var (loads, lengths) = (flows.LoadsOf(index), new Around(corridors, plan, scenario.FailedLinks));
        foreach (var arc in corridors.ArcsOf(scenario.FailedLinks))
        {
            while (loads[arc] > 0)
            {
                if (!bypass.Find(flows.RowsOf(index), arc, null, lengths, rent: 1, random))
                    return false;
                flows.Add(index, bypass.Stretch, -1, bypass.Shift);
                flows.Add(index, bypass.Detour, 1, bypass.Shift);
            }
        }

        return true;
    }

    /// <summary>Removes the demands from and to a site.</summary>
    private void Drop(int scenario, int table, int site)
    {
        var rows = flows.RowsOf(scenario);
        foreach (var (lane, origin) in corridors.Demands.Origins.Index())
        {
            Array.Clear(shift);
            if (origin == site)
            {
                for (var corridor = 0; corridor < rows.Length; corridor++)
                {
                    if ((shift[lane] = rows[corridor][lane]) != 0)
                        flows.Add(scenario, [2 * corridor], -1, shift);
                }

                continue;
            }

            var left = corridors.Demands.Of(table, lane).Sum(parcel => parcel.Destination == site ? parcel.Quanta : 0);
            for (; left > 0; left -= shift[lane])
            {
                tracer.Begin(rows, lane);
                flows.Add(scenario, tracer.Take(site, left, out shift[lane]), -1, shift);
            }
        }
    }

    private readonly struct Around(Corridors corridors, FlowPlan plan, int[] failed) : IArcLengths
    {
        public double Of(int arc) => corridors.LinkOf[arc] < 0 || failed.Contains(corridors.LinkOf[arc]) ? double.PositiveInfinity
            : plan.NeedOf(arc) > 0 ? 0
            : corridors.TariffOf(arc).Step;
    }
}
