using System.Diagnostics;
using System.Globalization;
using NetDesign.Routing;
using static System.FormattableString;

namespace NetDesign.Benchmarks;

/// <summary>
/// Times the router as heuristics use it, on designs that differ in a few links, and compares its counted work with
/// the clock.
/// </summary>
internal static class RoutingBenchmark
{
    public static int Run(string[] args)
    {
        var network = NetworkReader.Read(args[0]);
        var calls = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 1000;
        var stairs = network.Staircases;
        using var router = new Router(Problem.Of(network));
        var random = new Random(1);

        // A first design: route with the price of capacity spread over the flow, a few times.
        double[] loads = [.. stairs.Select(link => link.Capacity(Math.Min(1, link.Top)))];
        CheckedDesign? design = null;
        for (var round = 0; round < 8; round++)
        {
            double[] slopes = [.. stairs.Zip(loads, (link, load) => load > 0 ? link.Cost(Math.Min(link.Top, link.LevelFor(load))) / load : 0)];
            design = Fit(network, router.Route([.. stairs.Select(link => link.Capacity(link.Top))], slopes, default, out _)?.Routes);
            loads = [.. design.Loads.Zip(loads, (now, before) => now > 0 ? now : before / 2)];
        }

        var noTolls = new double[stairs.Length];
        var (clock, workBefore, infeasible) = (new Stopwatch(), router.Work, 0);
        for (var call = 0; call < calls; call++)
        {
            int[] levels = [.. design!.Design.Levels];
            int[] open = [.. Enumerable.Range(0, levels.Length).Where(link => levels[link] > 0)];
            levels[open[random.Next(open.Length)]]--;
            var raised = random.Next(levels.Length);
            levels[raised] = Math.Min(stairs[raised].Top, levels[raised] + random.Next(2));
            clock.Start();
            var routes = router.Route([.. levels.Select((level, link) => stairs[link].Capacity(level))], noTolls, default, out _)?.Routes;
            clock.Stop();
            if (routes is null)
                infeasible++;
            else
                design = new[] { design, Fit(network, routes) }.MinBy(candidate => candidate.Cost);
        }

        Console.WriteLine(
            Invariant($"{design!.Design.Levels.Count(level => level > 0)} open links; {infeasible} of {calls} designs were infeasible"));
        Console.WriteLine(
            Invariant($"a call takes {clock.Elapsed.TotalMicroseconds / calls:N0} us and counts {(router.Work - workBefore) / calls:N0}"));
        return 0;
    }

    private static CheckedDesign Fit(Network network, Route[]? routes) =>
        DesignChecker.Fit(network, routes ?? throw new InputException("the instance is infeasible"), out var fault)
        ?? throw new InvalidOperationException(fault);
}
