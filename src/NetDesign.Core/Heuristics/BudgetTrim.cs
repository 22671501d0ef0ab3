namespace NetDesign.Heuristics;

/// <summary>
/// Brings a routing that needs too much money back within the budget, so that the router can try again on less.
/// </summary>
internal static class BudgetTrim
{
    /// <summary>
    /// Lowers the links that lose the least load for each unit of money saved, and returns the capacities that are
    /// left. Null if these loads are within the budget.
    /// </summary>
    public static double[]? Capacities(Problem problem, double[] loads)
    {
        if (problem.Budget is not { } budget)
            return null;
        var stairs = problem.Staircases;
        int[] levels = [.. stairs.Select((own, link) => Math.Min(own.Top, own.LevelFor(loads[link])))];
        var excess = stairs.Select((own, link) => own.Cost(levels[link])).Sum() - budget;
        if (excess <= 0)
            return null;
        var queue = new PriorityQueue<int, double>();
        for (var link = 0; link < levels.Length; link++)
            Offer(link);
        while (excess > 0 && queue.TryDequeue(out var link, out _))
        {
            excess -= Saving(link);
            levels[link]--;
            Offer(link);
        }

        return problem.CapacitiesOf(levels);

        double Saving(int link) => stairs[link].Cost(levels[link]) - stairs[link].Cost(levels[link] - 1);

        void Offer(int link)
        {
            if (levels[link] <= stairs[link].Lowest)
                return;
            var lost = Math.Min(loads[link], stairs[link].Capacity(levels[link])) - stairs[link]
                .Capacity(levels[link] - 1);
            queue.Enqueue(link, lost / Math.Max(double.Epsilon, Math.Min(Saving(link), excess)));
        }
    }
}
