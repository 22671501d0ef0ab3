using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>Draws domains around a design: some of its links are freed, and the others keep at least their level.</summary>
internal sealed class Neighbourhood(Problem problem, Estimate root, Random random)
{
    private const int MostRegionNodes = 4;

    public static Domain Holding(Problem problem, int[] levels, IEnumerable<int> links)
    {
        var domain = new Domain(problem.Staircases);
        foreach (var link in links)
            domain.Exclude(domain.Below(link, levels[link]));
        return domain;
    }

    /// <param name="levels">The design.</param>
    /// <param name="other">Another good design, to recombine with.</param>
    public Domain Around(int[] levels, int[] other)
    {
        int[] used = [.. Enumerable.Range(0, levels.Length).Where(link => levels[link] > problem.Staircases[link].Lowest)];
        if (used.Length == 0)
            return new Domain(problem.Staircases);
        var share = 0.1 + 0.3 * random.NextDouble();
        var freed = Array.FindAll(used, random.NextDouble() switch
        {
            // The links at a few adjacent nodes; any links; links that the root hardly uses; links that the other design
            // does without.
            < 0.6 => Touching(Region(used)),
            < 0.8 => _ => random.NextDouble() < share,
            < 0.95 => link =>
                random.NextDouble() < 2 * share * (1 - root.Capacities[link] / problem.Staircases[link].Capacity(levels[link])),
            _ => link => other[link] < levels[link] || random.NextDouble() < 0.1,
        });
        return Holding(problem, levels, used.Except(freed));
    }

    private Predicate<int> Touching(bool[] region) => link =>
        region[problem.Links[link].From] || region[problem.Links[link].To];

    /// <summary>A few nodes that used links join.</summary>
    private bool[] Region(int[] used)
    {
        var region = new bool[problem.Nodes];
        var seed = problem.Links[used[random.Next(used.Length)]];
        region[random.Next(2) == 0 ? seed.From : seed.To] = true;
        for (var more = random.Next(1, MostRegionNodes); more > 0; more--)
        {
            var border = Array.FindAll(used, link => region[problem.Links[link].From] != region[problem.Links[link].To]);
            if (border.Length == 0)
                break;
            var next = problem.Links[border[random.Next(border.Length)]];
            region[next.From] = region[next.To] = true;
        }

        return region;
    }
}
