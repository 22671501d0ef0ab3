using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>
/// Turns the flows of origins into the routes of a design. After a failure, a commodity keeps its routes unless the
/// scenario's flows have no room for them, so the design lists few moves.
/// </summary>
internal sealed class RouteMaker(Problem problem, Corridors corridors)
{
    private readonly PathTracer tracer = new(corridors);

    /// <summary>For the current origin with nothing failed: the paths of each parcel, and the parcels on each arc.</summary>
    private readonly List<List<(int[] Arcs, int Quanta)>> paths = [];
    private readonly List<int>[] onArc = Array.ConvertAll(corridors.Heads, _ => new List<int>());
    private readonly List<Route>[] routes = Array.ConvertAll(problem.Scenarios, _ => new List<Route>());

    /// <summary>The routes that were made, as <see cref="Design"/> has them.</summary>
    public (Route[] Routes, Route[][] Reroutes) Made => ([.. routes[0]], [[], .. routes.Skip(1).Select(own => own.ToArray())]);

    /// <summary>Makes routes from the rows of each scenario, an origin at a time, and yields the work of each.</summary>
    public IEnumerable<double> Make(int[][][] rows)
    {
        foreach (var table in Enumerable.Range(0, routes.Length).GroupBy(problem.IntactOf))
        {
            var intact = rows[table.Key];
            var failures = table.Skip(1).Select(scenario => (scenario, Changed(scenario, intact, rows[scenario]))).ToArray();
            for (var lane = 0; lane < corridors.Demands.Origins.Length; lane++)
            {
                tracer.Begin(intact, lane);
                RouteIntact(problem.Scenarios[table.Key].Table, routes[table.Key]);
                foreach (var (scenario, changed) in failures)
                {
                    tracer.Rows = rows[scenario];
                    Reroute(problem.Scenarios[scenario], changed, routes[scenario]);
                    corridors.Steps.Arcs += 2 * changed.Length;
                }

                yield return corridors.Steps.Take();
            }
        }
    }

    /// <summary>The arcs whose flows may differ. Failed ones come first, because what leaves them frees the others.</summary>
    private int[] Changed(int scenario, int[][] intact, int[][] rows) =>
    [
        .. corridors.ArcsOf(problem.Scenarios[scenario].FailedLinks),
        .. Enumerable.Range(0, corridors.Heads.Length).Where(arc => rows[arc >> 1] != intact[arc >> 1]),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RouteIntact(int table, List<Route> made)
    {
        paths.Clear();
        Array.ForEach(onArc, parcels => parcels.Clear());
        foreach (var parcel in corridors.Demands.Of(table, tracer.Lane))
        {
            var own = new List<(int[] Arcs, int Quanta)>(1);
            Send(table, parcel, made, own);
            foreach (var (arcs, _) in own)
            {
                foreach (var arc in arcs)
                    onArc[arc].Add(paths.Count);
            }

            paths.Add(own);
        }

        // Circles that were dropped on the way belong to no parcel, so no failure could free them.
        tracer.Begin(tracer.Rows, tracer.Lane);
        foreach (var (arcs, quanta) in paths.SelectMany(own => own))
            tracer.Count(arcs, quanta);
        tracer.Keep();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reroute(Scenario scenario, int[] changed, List<Route> made)
    {
        if (corridors.Demands.Origins[tracer.Lane] == scenario.FailedSite)
            return;
        var parcels = corridors.Demands.Of(scenario.Table, tracer.Lane);
        SortedSet<int>? moved = null;
        foreach (var arc in changed)
        {
            for (var place = 0; onArc[arc].Count > 0 && tracer.Left(arc) < 0; place++)
            {
                if (!(moved ??= []).Add(onArc[arc][place]))
                    continue;
                foreach (var (arcs, quanta) in paths[onArc[arc][place]])
                    tracer.Count(arcs, -quanta);
            }
        }

        if (moved is null)
            return;
        foreach (var index in moved)
        {
            if (parcels[index].Destination != scenario.FailedSite)
                Send(scenario.Table, parcels[index], made, null);
        }

        tracer.Undo();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(int table, Parcel parcel, List<Route> made, List<(int[] Arcs, int Quanta)>? own)
    {
        var amount = problem.Tables[table][parcel.Commodity].Amount;
        for (var left = parcel.Quanta; left > 0;)
        {
            var arcs = tracer.Take(parcel.Destination, left, out var quanta);
            var links = new int[arcs.Length];
            for (var step = 0; step < links.Length; step++)
                links[step] = corridors.LinkOf[arcs[step]];
            made.Add(new Route(parcel.Commodity, quanta == parcel.Quanta ? amount : amount * quanta / parcel.Quanta, links));

            // The checker will follow the route, which takes longer than making it.
            corridors.Steps.Moves += 4;
            corridors.Steps.Arcs += 10 * links.Length;
            own?.Add((arcs.ToArray(), quanta));
            left -= quanta;
        }
    }
}
