namespace NetDesign.Heuristics;

/// <summary>Takes the flow of each scenario off what has failed in it.</summary>
internal sealed class FailureDetours(Problem problem, Corridors corridors, Bypass bypass, FlowPlan plan, ScenarioFlows flows)
{
    private readonly int[] shift = new int[corridors.Demands.Width];
    private readonly PathTracer tracer = new(corridors);

    /// <summary>By arc: what it costs to begin using it. That is nothing once the plan or any detour does.</summary>
    private readonly double[] entryCosts =
    [
        .. corridors.LinkOf.Select(
            (link, arc) => link < 0 ? double.PositiveInfinity : plan.NeedOf(arc) > 0 ? 0 : corridors.TariffOf(arc).Step),
    ];

    /// <summary>
    /// Whether the demands of a failed site leave the whole network. That changes nearly every row, so where those would not
    /// fit into memory the demands leave only the site's own links. What stays of them holds capacity, but gets no routes.
    /// </summary>
    public bool DropsEverywhere { get; init; } =
        problem.Scenarios.LongCount(scenario => scenario.FailedSite >= 0) * corridors.Count * corridors.Demands.Width <= 5e7;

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
        var (loads, lengths) = (flows.LoadsOf(index), (double[])[.. entryCosts]);
        foreach (var arc in corridors.ArcsOf(scenario.FailedLinks))
            lengths[arc] = double.PositiveInfinity;
        foreach (var arc in corridors.ArcsOf(scenario.FailedLinks))
        {
            while (loads[arc] > 0)
            {
                if (!bypass.Find(flows.RowsOf(index), arc, fixedRow: null, lengths, rent: 1, random))
                    return false;
                flows.Add(index, bypass.Stretch, -1, bypass.Shift);
                flows.Add(index, bypass.Detour, 1, bypass.Shift);
                foreach (var used in corridors.ArcsOf([.. bypass.Detour.ToArray().Select(step => corridors.LinkOf[step])]))
                    entryCosts[used] = lengths[used] = 0;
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
            corridors.Steps.Moves += 3;
            if (origin == site)
            {
                foreach (var arc in DropsEverywhere ? Enumerable.Range(0, corridors.Heads.Length) : corridors.ArcsFrom[site])
                {
                    if ((shift[lane] = Lanes.Sign(arc) * rows[arc >> 1][lane]) != 0)
                        flows.Add(scenario, [arc], -1, shift);
                }

                continue;
            }

            var left = corridors.Demands.Of(table, lane).Sum(parcel => parcel.Destination == site ? parcel.Quanta : 0);
            for (; left > 0; left -= shift[lane])
            {
                tracer.Begin(rows, lane);
                var path = tracer.Take(site, left, out shift[lane]);
                flows.Add(scenario, DropsEverywhere ? path : path[^1..], -1, shift);
            }
        }
    }
}
