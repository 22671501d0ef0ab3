using NetDesign.Mip;

namespace NetDesign.Tests.General;

/// <summary>
/// The general model as the manual defines it, written from the public types alone: an integer for each module type,
/// and a flow for each scenario, commodity and arc. It shares no levels, scenarios or scaling with the solver or the
/// export.
/// </summary>
internal sealed class DefinitionMip
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>More modules than any of the tests' networks needs on a link.</summary>
    private const int Plenty = 400;

    private readonly Network network;
    private readonly List<(double Cost, double Upper, bool IsInteger, List<MipEntry> Entries)> columns = [];
    private readonly MipModel model;

    public DefinitionMip(Network network) => (this.network, model) = (network, new MipModel { Offset = network.ConstantCost });

    /// <summary>The optimum by HiGHS, or infinity.</summary>
    public static double Solve(Network network)
    {
        var mip = new DefinitionMip(network);
        return mip.Solve(mip.FlowOnArcs);
    }

    /// <summary>The same, where <paramref name="route"/> adds the rows and columns of each commodity in each scenario.</summary>
    public double Solve(Action<Shipment> route)
    {
        var periods = network.Requirements.Periods.DefaultIfEmpty(new Period("")).ToArray();
        var spending = Array.ConvertAll(periods, _ => new List<(int, double)>());
        var bought = network.Links.Select(link => Buy(link, spending)).ToArray();
        Row(-Infinity, network.Requirements.Budget ?? Infinity, spending.SelectMany(own => own));
        foreach (var (time, period) in periods.Index())
        {
            Row(-Infinity, period.Budget ?? Infinity, spending[time]);
            var soFar = Array.ConvertAll(bought, own => own[..(time + 1)].SelectMany(modules => modules).ToList());
            foreach (var (number, table) in network.Requirements.MoreDemands.Select(table => table.Commodities).Prepend(network.Commodities).Index())
            {
                foreach (var (state, (failed, site)) in Failures().Index())
                {
                    var first = columns.Count;
                    Route(table, period, failed, site, soFar, shipment => route(shipment with { HasFailure = state > 0, PaysForFlow = number + state == 0 }));
                    for (var column = first; column < columns.Count; column++)
                        columns[column] = columns[column] with { Cost = Discount(time) * columns[column].Cost };
                }
            }
        }

        foreach (var (cost, upper, isInteger, entries) in columns)
            model.AddColumn(new MipColumn("", cost, 0, upper, isInteger), [.. entries]);
        return Solve(model);
    }

    public static double Solve(MipModel model)
    {
        var result = HighsSolver.Solve(model, new MipOptions { Gap = 0, Tolerance = 1e-8 }, default);
        Assert.True(result.Status is MipStatus.Optimal or MipStatus.Infeasible);
        return result.Objective ?? Infinity;
    }

    private IEnumerable<(int[] Links, int Site)> Failures()
    {
        var (survive, links) = (network.Requirements.Survive, Enumerable.Range(0, network.Links.Count).ToArray());
        yield return ([], -1);
        foreach (var link in survive.HasFlag(Survivability.Links) ? links : [])
            yield return ([link], -1);
        for (var site = 0; survive.HasFlag(Survivability.Sites) && site < network.Nodes.Count; site++)
            yield return (Array.FindAll(links, link => network.Links[link].From == site
                || network.Links[link].To == site), site);
        foreach (var failure in network.Requirements.Failures)
            yield return ([.. failure.Links], -1);
    }

    private double Discount(int time) => 1 / Math.Pow(1 + network.Requirements.DiscountRate, time);

    /// <summary>Returns the columns of the link's modules in each period, with their capacities.</summary>
    private List<(int Column, double Capacity)>[] Buy(Link link, List<(int, double)>[] spending)
    {
        var (bought, setups) = (new List<(int Column, double Capacity)>[spending.Length], new List<int>());
        for (var time = 0; time < spending.Length; time++)
        {
            setups.Add(Pay(link.SetupCost, 1));
            bought[time] = [.. link.Modules.Select(module => (Pay(module.Cost, module.MaxCount ?? Plenty), module.Capacity))];
            var count = bought[time].ConvertAll(module => (module.Column, 1.0));
            Row(-Infinity, 0, count.Concat(setups.Select(setup => (setup, -(double)(link.MaxModules ?? Plenty)))));
            if (spending.Length > 1)
                Row(0, Infinity, count.Append((setups[time], -1)));

            int Pay(double price, double most)
            {
                spending[time].Add((Column(Discount(time) * price, most, isInteger: true), price));
                return columns.Count - 1;
            }
        }

        Row(-Infinity, link.MaxModules ?? Infinity, bought.SelectMany(own => own, (_, module) => (module.Column, 1.0)));
        foreach (var (type, module) in link.Modules.Index())
            Row(-Infinity, module.MaxCount ?? Infinity, bought.Select(own => (own[type].Column, 1.0)));
        Row(link.MinCapacity - link.ExistingCapacity, Infinity, bought.SelectMany(own => own));
        return bought;
    }

    private void Route(IReadOnlyList<Commodity> table, Period period, int[] failed, int site, List<(int Column, double Capacity)>[] bought,
        Action<Shipment> route)
    {
        var loads = network.Links.Select(_ => new List<(int, double)>[] { [], [] }).ToArray();
        foreach (var (index, commodity) in table.Index().Where(each => (each.Item.Period ?? period.Name) == period.Name))
        {
            var supplies = new double[network.Nodes.Count];
            foreach (var (node, amount) in commodity.Supplies
                ?? [new(commodity.Origin, commodity.Amount), new(commodity.Destination, -commodity.Amount)])
                supplies[node] += period.Scale * amount;
            if (site >= 0 && supplies[site] != 0)
                continue;
            route(new Shipment(index, commodity, supplies, failed, (link, back, column, weight) =>
                loads[link][network.Links[link].Direction == LinkDirection.Bidirected ? back : 0].Add((column, weight))));
        }

        var share = network.Requirements.MaxUtilisation;
        foreach (var (number, link) in network.Links.Index())
        {
            foreach (var load in loads[number].Where(load => load.Count > 0))
                Row(-Infinity, share * link.ExistingCapacity,
                    load.Concat(bought[number].Select(module => (module.Column, -share * module.Capacity))));
        }
    }

    private void FlowOnArcs(Shipment shipment)
    {
        var (index, commodity, supplies, failed, load) = shipment;
        var leaving = Array.ConvertAll(supplies, _ => new List<(int, double)>());
        foreach (var (number, link) in network.Links.Index().Where(each => !failed.Contains(each.Index) && each.Item.From != each.Item.To))
        {
            for (var back = 0; back < (link.Direction == LinkDirection.Directed ? 1 : 2); back++)
            {
                var flow = Column(
                    shipment.PaysForFlow ? link.CommodityCosts?[index] ?? link.UnitCost : 0, link.CommodityLimits?[index] ?? Infinity);
                leaving[link.From].Add((flow, 1 - 2 * back));
                leaving[link.To].Add((flow, 2 * back - 1));
                load(number, back, flow, commodity.Weight);
            }
        }

        foreach (var (node, supply) in supplies.Index())
        {
            if (commodity.UnmetCost is { } cost && supply != 0)
                leaving[node].Add((Column(supply > 0 ? cost : 0, Math.Abs(supply)), Math.Sign(supply)));
            Row(supply, supply, leaving[node]);
        }
    }

    public int Column(double cost, double upper, bool isInteger = false)
    {
        columns.Add((cost, upper, isInteger, []));
        return columns.Count - 1;
    }

    public void Row(double lower, double upper, IEnumerable<(int Column, double Coefficient)> terms)
    {
        var row = model.AddRow("", lower, upper);
        foreach (var (column, coefficient) in terms)
            columns[column].Entries.Add(new MipEntry(row, coefficient));
    }

    /// <summary>One commodity in one scenario.</summary>
    /// <param name="Index">Its place in its table.</param>
    /// <param name="Commodity">The commodity.</param>
    /// <param name="Supplies">What each node puts in, or takes out if it is negative.</param>
    /// <param name="Failed">The links that carry nothing.</param>
    /// <param name="Load">Takes a link, 1 for backwards or else 0, a column, and the capacity that a unit of the column takes.</param>
    internal sealed record Shipment(int Index, Commodity Commodity, double[] Supplies, int[] Failed, Action<int, int, int, double> Load)
    {
        public bool HasFailure { get; init; }

        public bool PaysForFlow { get; init; }
    }
}
