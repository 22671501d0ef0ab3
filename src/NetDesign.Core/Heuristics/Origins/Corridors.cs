using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>
/// The links of a problem as corridors, within which opposite flows of one origin cancel. A corridor is a two-way link, or a
/// directed link together with one that leads back, if there is one. Corridor c has arc 2c forwards and 2c + 1 backwards.
/// </summary>
internal sealed class Corridors
{
    private readonly LinkDirection[] directions;
    private readonly Tariff?[] tariffs;

    public Corridors(Problem problem)
    {
        Demands = new OriginDemands(problem);
        Steps = new StepCount(Demands.Width);
        var (links, unpaired) = (new List<int>(), new Dictionary<(int From, int To), int>());
        ArcOf = new int[problem.Links.Length];
        foreach (var (index, link) in problem.Links.Index())
        {
            if (link.From == link.To || problem.TopCapacities[index] == 0)
            {
                ArcOf[index] = -1;
            }
            else if (!link.IsTwoWay && unpaired.Remove((link.To, link.From), out var opposite))
            {
                links[ArcOf[index] = opposite + 1] = index;
            }
            else
            {
                ArcOf[index] = links.Count;
                links.AddRange([index, link.IsTwoWay ? index : -1]);
                if (!link.IsTwoWay)
                    unpaired[(link.From, link.To)] = ArcOf[index];
            }
        }

        LinkOf = [.. links];
        var arcs = Enumerable.Range(0, LinkOf.Length);
        Heads = [.. arcs.Select(arc => arc % 2 == 0 ? problem.Links[LinkOf[arc]].To : problem.Links[LinkOf[arc - 1]].From)];
        var byTail = arcs.ToLookup(arc => Heads[arc ^ 1]);
        ArcsFrom = [.. Enumerable.Range(0, problem.Nodes).Select(node => byTail[node].ToArray())];
        directions = [.. Enumerable.Range(0, Count).Select(corridor => problem.Links[LinkOf[2 * corridor]].Direction)];
        var byLink = problem.Links.Select((link, index) => new Tariff(link, problem.Staircases[index], Demands.Scale)).ToArray();
        tariffs = Array.ConvertAll(LinkOf, link => link < 0 ? null : byLink[link]);
        var unitCosts = Array.ConvertAll(problem.Links, link => link.CommodityCosts?.Average() ?? link.UnitCost);
        UnitCosts = Array.ConvertAll(LinkOf, link => link < 0 ? 0 : unitCosts[link] / Demands.Scale);
        Prices = [.. arcs.Select(arc => (tariffs[arc]?.Price ?? 0) / (directions[arc >> 1] == LinkDirection.Bidirected ? 2 : 1))];
        OverloadPrice = Prices.Sum() + UnitCosts.Sum() + 1 / Demands.Scale;
    }

    public OriginDemands Demands { get; }

    /// <summary>The count of work, which all that works on these corridors shares.</summary>
    public StepCount Steps { get; }

    public int Count => LinkOf.Length / 2;

    /// <summary>The link of each arc, or -1 where there is no way back.</summary>
    public int[] LinkOf { get; }

    /// <summary>The arc from each link's first node to its second, or -1 for a link that can carry nothing.</summary>
    public int[] ArcOf { get; }

    /// <summary>The node that each arc leads to. Its tail is the head of the opposite arc.</summary>
    public int[] Heads { get; }

    /// <summary>The arcs that leave each node, those without a link included.</summary>
    public int[][] ArcsFrom { get; }

    /// <summary>The cost of a quantum of flow on each arc, where flow is paid for. Costs by commodity count as their mean.</summary>
    public double[] UnitCosts { get; }

    /// <summary>The price of capacity for a quantum on each arc. The two arcs of a bidirected link each pay half.</summary>
    public double[] Prices { get; }

    /// <summary>What a quantum beyond a link's top level is charged: more than it costs on any way around.</summary>
    public double OverloadPrice { get; }

    public LinkDirection DirectionOf(int arc) => directions[arc >> 1];

    /// <summary>The arcs of some links: two for each that is two-way.</summary>
    public IEnumerable<int> ArcsOf(int[] links) => links.Select(link => ArcOf[link]).Where(arc => arc >= 0)
        .SelectMany(arc => LinkOf[arc ^ 1] == LinkOf[arc] ? [arc, arc ^ 1] : new[] { arc });

    public Tariff TariffOf(int arc) => tariffs[arc]!;

    /// <summary>
    /// The capacity that loads need: of the forward arc's link, and of the backward arc's if that is another.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int Second) Needs(int corridor, (int Forth, int Back) loads) => directions[corridor] switch
    {
        LinkDirection.Undirected => (loads.Forth + loads.Back, 0),
        LinkDirection.Bidirected => (Math.Max(loads.Forth, loads.Back), 0),
        _ => loads,
    };

    /// <summary>The cost of that capacity. It is infinite where flow takes an arc without a link.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int corridor, (int First, int Second) needs) => Cost(tariffs[2 * corridor], needs.First)
        + (directions[corridor] == LinkDirection.Directed ? Cost(tariffs[2 * corridor + 1], needs.Second) : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost(Tariff? tariff, int need) => tariff is null ? (need > 0 ? double.PositiveInfinity : 0)
        : need <= tariff.Most ? tariff.Cost(need)
        : need > OriginDemands.MostQuanta ? double.PositiveInfinity
        : tariff.Cost(tariff.Most) + tariff.Step + OverloadPrice * (need - tariff.Most);
}
