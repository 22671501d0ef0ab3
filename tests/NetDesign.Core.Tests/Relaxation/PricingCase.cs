using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Tests.Relaxation;

/// <summary>
/// A random domain, potentials and priced cuts, with the pricing function written out from the network's own data.
/// </summary>
internal sealed class PricingCase
{
    private readonly Random random;
    private readonly int[] commodities;
    private readonly double unitPrice;

    /// <summary>An ascent takes no holes.</summary>
    public PricingCase(Network network, int seed, int cuts, bool forAscent, Func<FlowModel, (Cut, float)[]> moreCuts = null)
    {
        random = new Random(seed);
        Model = FlowModel.ByCommodity(Problem.Of(network));
        commodities =
            [.. Enumerable.Range(0, network.Commodities.Count).Where(index => network.Commodities[index].NeedsRouting)];
        unitPrice = network.Links
            .SelectMany(link => link.Modules, (link, module) => link.UnitCost + module.Cost / Math.Max(1, module.Capacity))
            .Where(price => price > 0).DefaultIfEmpty(1).Average();
        Domain = new Domain(Model.Stairs);
        for (var link = 0; link < Domain.Links; link++)
        {
            var (top, first) = (Model.Stairs[link].Top, random.Next(Model.Stairs[link].Top + 1));
            var range = random.Next(6) switch
            {
                0 => new LevelRange(link, 0, first - 1),
                1 => new LevelRange(link, first + 1, top),
                2 or 3 when !forAscent && top > 0 => new LevelRange(link, first, first),
                _ => new LevelRange(link, 1, 0),
            };
            Domain.Exclude(range);
        }

        var withFlows = !forAscent || seed % 5 > 1;
        Cuts = [.. Enumerable.Range(0, cuts)
            .Select(_ => (RandomCuts.Draw(Model, random, withFlows), (float)(random.Next(4) * unitPrice))), .. moreCuts?.Invoke(Model) ?? []];
        Prices = new CutPrices(Domain.Links);
        foreach (var (cut, price) in Cuts)
            Prices.Add(cut, price);

        // Few distinct potentials make bids tie.
        var steps = seed % 3 == 0 ? 3 : 1000;
        Potentials = Each(_ => (1 + seed % 4) * unitPrice * random.Next(-steps, steps + 1) / steps);
    }

    public FlowModel Model { get; }

    public Domain Domain { get; }

    public (Cut Cut, float Price)[] Cuts { get; }

    public CutPrices Prices { get; }

    public double[] Potentials { get; set; }

    /// <summary>The size of the terms that a bound sums, and so of its rounding errors.</summary>
    public double Magnitude =>
        Model.Problem.TotalDemand * Potentials.Max(Math.Abs) + Prices.RightSide + Model.Problem.ConstantCost
        + Model.Stairs.Select((stairs, link) => stairs.Cost(Domain.Lowest(link))).Sum();

    /// <summary>Potentials that differ from the present ones by up to this many unit prices.</summary>
    public double[] Nearby(double distance) =>
        Each(index => Potentials[index] + distance * unitPrice * (2 * random.NextDouble() - 1));

    public IEnumerable<int> Levels(int link) =>
        Enumerable.Range(0, Model.Stairs[link].Top + 1).Where(level => Domain.Allows(link, level));

    public double SupplyValue(double costWeight = 1) =>
        costWeight * Model.Problem.ConstantCost + Tolerances.Delivered * commodities
        .Select((index, flow) => (Commodity: Model.Problem.Commodities[index], Flow: flow))
        .Sum(each =>
            each.Commodity.Amount * (At(each.Commodity.Origin, each.Flow) - At(each.Commodity.Destination, each.Flow)));

    public double Bound(double costWeight = 1) =>
        SupplyValue(costWeight) + Cuts.Sum(priced => priced.Price * priced.Cut.RightSide)
        + Enumerable.Range(0, Domain.Links).Sum(link => Least(link, costWeight));

    public double Least(int link, double costWeight = 1) => Levels(link).Min(level => Value(link, level, costWeight));

    public double Value(int link, int level, double costWeight = 1)
    {
        var (forward, backward) = (Bids(2 * link, costWeight), Bids(2 * link + 1, costWeight));
        var capacity = Model.Stairs[link].Capacity(level);
        var gain = Model.Links[link].Direction switch
        {
            LinkDirection.Directed => SortedKnapsack.Gain(forward, capacity),
            LinkDirection.Bidirected => SortedKnapsack.Gain(forward, capacity) + SortedKnapsack.Gain(backward, capacity),
            _ => SortedKnapsack.Gain(forward.Concat(backward), capacity),
        };
        var rebate = Cuts.Sum(priced => priced.Price * (priced.Cut.TermOf(link)?.LevelCoefficient(level) ?? 0));
        return costWeight * Model.Stairs[link].Cost(level) - rebate - gain;
    }

    public IEnumerable<(double Amount, double Gain)> Bids(int arc, double costWeight = 1)
    {
        var link = Model.Links[arc / 2];
        var (tail, head) = arc % 2 == 0 ? (link.From, link.To) : (link.To, link.From);
        foreach (var (flow, commodity) in commodities.Index())
        {
            var rebate = Cuts.Sum(priced =>
                priced.Cut.TermOf(arc / 2) is { } term ? priced.Price * priced.Cut.FlowCoefficient(term, arc, flow) : 0);
            var gain = At(tail, flow) - At(head, flow) - costWeight * link.UnitCostOf(commodity) + rebate;
            if (gain > 0)
                yield return (Math.Min(Model.Problem.Commodities[commodity].Amount, link.LimitOf(commodity)), gain);
        }
    }

    private double At(int node, int flow) => Potentials[node * Model.Stride + flow];

    /// <summary>Rounded to single precision, so that both kinds of pricing read the same numbers.</summary>
    private double[] Each(Func<int, double> potential) =>
        [.. Enumerable.Range(0, Model.PotentialCount)
            .Select(index => index % Model.Stride < Model.Flows.Length ? (float)potential(index) : 0.0)];
}
