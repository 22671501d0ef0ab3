using NetDesign.Jobs;
using NetDesign.Presolve;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>
/// Plans one period at a time, each as an ordinary network with a <see cref="Portfolio"/> of its own. It works in ever longer
/// rounds, and goes on in each job where it stopped in the last. A round makes two plans:
/// <list type="bullet">
/// <item>Forwards, each period buys what it needs on top of the earlier ones. That keeps to the periods' budgets.</item>
/// <item>Backwards, the last period is planned alone, and each earlier one may only choose among the modules of the next.</item>
/// </list>
/// </summary>
internal sealed class PeriodPlanning(Designer designer, WorkMeter meter) : IHeuristic
{
    /// <summary>The work on one period in the first round for each of its commodities, and the factor from round to round.</summary>
    private const double FirstRound = 20, Growth = 2.5, LongestRound = 1e7;

    /// <summary>The work of one call to a period's portfolio, after which the job may end.</summary>
    private const double Slice = 2e4;

    private readonly PeriodProblems periods = designer.Problem.Periods!;
    private IEnumerator<bool>? steps;
    private Random random = null!;

    public static bool Serves(Problem problem) => problem.Periods is not null;

    public void Run(Elite[] elites, Random random, double workLimit)
    {
        this.random = random;
        steps ??= Work().GetEnumerator();
        do
            steps.MoveNext();
        while (meter.Spent < workLimit && !meter.IsCancelled);
    }

    private IEnumerable<bool> Work()
    {
        for (var length = FirstRound * (10 + designer.Problem.Commodities.Length); ; length = Math.Min(Growth * length, LongestRound))
        {
            foreach (var step in Plan(backwards: true, length).Concat(Plan(backwards: false, length / 2)))
                yield return step;
        }
    }

    /// <summary>Fills in the modules of each type that each link has in each period, and offers the design.</summary>
    private IEnumerable<bool> Plan(bool backwards, double length)
    {
        var installed = new int[]?[periods.Count + 1][];
        int[][] nothing = [.. periods.Network.Links.Select(link => new int[link.Modules.Count])];
        installed[^1] = new int[]?[nothing.Length];
        for (var step = 0; step < periods.Count; step++)
        {
            var period = backwards ? periods.Count - 1 - step : step;
            var floor = backwards || period == 0 ? nothing : Array.ConvertAll(installed[period - 1], counts => counts!);
            var network = NetworkBetween(period, floor, installed[backwards ? period + 1 : ^1], withBudget: !backwards);
            var best = new List<Elite>();
            foreach (var done in network is null ? [] : Solve(network, best, backwards && step == 0 ? periods.Count * length : length))
                yield return done;

            // An earlier period can often do with the modules of the next, even where no cheaper design was found.
            if (best.Count == 0 && !(backwards && step > 0))
                yield break;
            installed[period] = best.Count == 0 ? installed[period + 1] : [.. floor.Select((counts, link) =>
                counts.Zip(network!.Staircases[link].ModuleCounts(best[0].Levels[link]), (before, more) => before + more).ToArray())];
        }

        var levels = new int[periods.Purchases.All.Length];
        for (var period = 0; period < periods.Count; period++)
        {
            for (var link = 0; link < nothing.Length; link++)
            {
                var before = period == 0 ? nothing[link] : installed[period - 1][link]!;
                int[] added = [.. installed[period][link]!.Zip(before, (now, then) => now - then)];
                periods.Purchases.Buy(link, period, added, levels);
            }
        }

        designer.Build(levels);
        yield return true;
    }

    /// <summary>A period in which each link has some modules already, and may end with no more than others. Null if it is too large.</summary>
    private Network? NetworkBetween(int period, int[][] floor, int[]?[] ceiling, bool withBudget)
    {
        var own = periods.Timeline.Networks[period];
        var links = own.Links.Select((link, index) => ceiling[index] is { } most
            ? link with { Modules = [.. link.Modules.Zip(most, (module, count) => module with { MaxCount = count })] }
            : link.After(floor[index]));
        var requirements = own.Requirements with { Budget = withBudget ? periods.Timeline.Periods[period].Budget : null };
        try
        {
            var network = PresolvedNetwork.Least(new Network(own.Nodes, links, own.Commodities, 0, requirements)).Reduced;
            meter.Add(50 + own.Commodities.Count + 0.5 * network.Staircases.Sum(stairs => 10.0 + Math.Min(stairs.Top, 1e4)));
            return network.Staircases.All(stairs => stairs.Lowest <= stairs.Top) ? network : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Leaves the best design that it finds in <paramref name="best"/>.</summary>
    private IEnumerable<bool> Solve(Network network, List<Elite> best, double length)
    {
        var problem = Problem.Of(network);
        using var own = new Designer(problem, meter, design =>
        {
            if (best.Count == 0 || design.Cost < best[0].Cost)
                best.Insert(0, new Elite(design.Cost, design.Design.Levels));
        });
        var portfolio = new Portfolio(own, double.PositiveInfinity, meter);
        for (var spent = 0.0; spent < length && !(best is [{ Cost: 0 }, ..]);)
        {
            var before = meter.Spent;
            portfolio.Run(null, [.. best.Take(1)], random, before + Math.Min(Slice, length - spent));
            meter.Add(10);
            spent += meter.Spent - before;
            yield return true;
        }
    }
}
