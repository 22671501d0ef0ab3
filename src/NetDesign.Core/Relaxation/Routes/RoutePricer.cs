using NetDesign.Relaxation.Cuts;
using NetDesign.Routing;

namespace NetDesign.Relaxation.Routes;

/// <summary>
/// Turns the route master's duals into a certified bound, and adds the columns that they favour. For prices m >= 0 on the rows,
/// and any prices q on the beginnings of paths that the node bounds,
/// <code>
/// length(path) = cost + sum of m * what a part takes - sum of q over the path's beginnings
/// bound = sum over flows of (parts * least length + sum of q * its bound) + the certifier's bound on the levels
/// </code>
/// The least length comes from the oracle, so the bound holds whichever paths the master has seen.
/// </summary>
internal sealed class RoutePricer(Problem problem, RouteMaster master, FlowModel model, WorkMeter meter)
{
    private readonly Certifier certifier = new(model, meter);
    private readonly CutPrices prices = new(problem.Links.Length);
    private readonly Dictionary<FlowSet, RouteOracle<double>> oracles = [];
    private readonly List<(MasterFlow Flow, int[] Arcs)> favoured = [];
    private readonly double[] noPotentials = new double[model.PotentialCount];
    private double[] tolls = [], lengths = [], narrowed = [];

    /// <summary>The certificate of the master's last duals; null if some flow has no route in the domain at all.</summary>
    public Certificate? Certify(Domain domain)
    {
        prices.Clear();
        favoured.Clear();
        master.Rows.ForEach(row => prices.Add(row.Levels, master.PriceOf(row)));
        var shared = master.Rows.Where(row => row.Owner is null && row.Arcs.Length > 0 && master.PriceOf(row) > 0)
            .ToLookup(row => row.Scenario);
        var tops = problem.CapacitiesOf([.. Enumerable.Range(0, domain.Links).Select(domain.Highest)]);
        var (sum, magnitude, nodes) = (default(PreciseSum), 0.0, 0);
        foreach (var flows in master.FlowsIn)
        {
            var (set, capacities) = (flows.First().Flow.Set, problem.CapacitiesIn(flows.Key, tops));
            var oracle = Prepare(set, capacities, shared[flows.Key]);
            RouteRow[] packings = [.. shared[flows.Key].Where(row => row.PerPart is not null)];
            var before = oracle.Steps;
            foreach (var flow in flows)
            {
                SetLengths(flow, oracle.Arcs, capacities, packings);
                var (value, size) = Price(flow, oracle);
                if (double.IsPositiveInfinity(value))
                    return null;
                sum.Add(value);
                magnitude += size;
            }

            nodes = Math.Max(nodes, set.Nodes);
            meter.Add(0.004 * (oracle.Steps - before) + flows.Count() * (0.3 + 0.012 * oracle.Arcs.Length + 0.004 * packings.Length));
        }

        // A length is a sum with at most a term for each row and each node. Designs may also use the checker's tolerance.
        var terms = master.Rows.Count + nodes + domain.RouteDecisions.Length + 16;
        prices.AddConstant(sum.Value - (ScenarioFlow.Leeway + 2 * terms * Tolerances.Roundoff) * magnitude);
        return certifier.Certify(domain, noPotentials, prices);
    }

    /// <summary>Adds the paths and levels that would improve the master by the last certificate. False if there are none.</summary>
    public bool AddColumns(Domain domain)
    {
        var certificate = certifier.Latest!;
        var better = Enumerable.Range(0, domain.Links)
            .Where(link => master.Improves(certificate.Value(link, certificate.BestLevel(link)) - master.PriceOfLink(link))).ToList();
        return better.Count(link => master.AddLevel(link, certificate.BestLevel(link)))
            + favoured.Count(each => master.AddRoute(each.Flow, each.Arcs)) > 0;
    }

    /// <summary>Gives each flow a first path: the shortest when capacity is bought at its best price.</summary>
    public void AddFirstRoutes()
    {
        foreach (var flows in master.FlowsIn)
        {
            var capacities = problem.CapacitiesIn(flows.Key, problem.TopCapacities);
            var oracle = Prepare(flows.First().Flow.Set, capacities, []);
            foreach (var arc in oracle.Arcs)
                tolls[arc] = arc >> 1 < problem.Links.Length ? problem.UnitPrices[arc >> 1] : 0;
            foreach (var flow in flows)
            {
                SetLengths(flow, oracle.Arcs, capacities, []);
                oracle.Search(flow.Flow.Commodity, new ListedLengths<double>(lengths));
                if (double.IsFinite(oracle.LengthOf(flow.Flow.Commodity)))
                    master.AddRoute(flow, oracle.RouteOf(flow.Flow.Commodity).ToArray());
            }
        }
    }

    private RouteOracle<double> Prepare(FlowSet set, double[] capacities, IEnumerable<RouteRow> rows)
    {
        if (!oracles.TryGetValue(set, out var oracle))
            oracles[set] = oracle = new RouteOracle<double>(set, double.PositiveInfinity);
        oracle.Use(Array.ConvertAll(capacities, capacity => capacity > 0));
        if (tolls.Length < 2 * set.Links.Length)
            (tolls, lengths, narrowed) = (new double[2 * set.Links.Length], new double[2 * set.Links.Length], new double[2 * set.Links.Length]);
        Array.Clear(tolls);
        foreach (var row in rows)
        {
            foreach (var arc in row.Arcs)
                tolls[arc] += master.PriceOf(row) * row.PerLoad;
        }

        return oracle;
    }

    private void SetLengths(MasterFlow own, ReadOnlySpan<int> arcs, double[] capacities, RouteRow[] packings)
    {
        var flow = own.Flow;
        foreach (var arc in arcs)
        {
            var mayBeBarred = capacities[arc >> 1] < flow.Load || !flow.Set.TreatsCommoditiesAlike;
            lengths[arc] = mayBeBarred && flow.MostOn(arc, capacities[arc >> 1]) == 0
                ? double.PositiveInfinity
                : flow.CostOn(arc) + flow.LoadOn(arc) * tolls[arc];
        }

        foreach (var row in packings)
            Charge(row);
        own.Rows.ForEach(Charge);

        void Charge(RouteRow row)
        {
            var price = Math.Max(0, master.PriceOf(row)) * row.TakenBy(flow);
            foreach (var arc in row.Arcs)
                lengths[arc] += price;
        }
    }

    /// <summary>
    /// A flow's term of the bound, and the size of the numbers that it came from. The bounded beginnings form a tree. Every path
    /// leaves that tree at one of its points, and all that leave it at the same point get the same prices, so each point
    /// takes one search.
    /// </summary>
    private (double Value, double Size) Price(MasterFlow own, RouteOracle<double> oracle)
    {
        var (flow, least, size, constant) = (own.Flow, double.PositiveInfinity, 0.0, 0.0);
        foreach (var row in own.Bounded.Where(row => row.Range.Most > 0))
        {
            var price = master.PriceOf(row);
            (constant, size) = (constant + price * (price > 0 ? row.Range.Least : row.Range.Most), size + 2 * Math.Abs(price));
        }

        Visit([], 0);
        return (constant + flow.Parts * least, flow.Parts * (size + Math.Abs(least)));

        void Visit(int[] prefix, double rebate)
        {
            var (onwards, isLeaf) = (new List<int>(), own.Bounded.Count == 0);
            foreach (var row in own.Bounded)
            {
                if (!row.Arcs.AsSpan().StartsWith(prefix))
                    continue;
                if (row.Arcs.Length == prefix.Length && row.Range.Most == 0)
                    return;
                if (row.Arcs.Length == prefix.Length)
                    rebate += master.PriceOf(row);
                else if (!onwards.Contains(row.Arcs[prefix.Length]))
                    onwards.Add(row.Arcs[prefix.Length]);
            }

            oracle.Search(flow.Commodity, new ListedLengths<double>(isLeaf ? lengths : Narrow(flow, oracle.Arcs, prefix, onwards)));
            var length = oracle.LengthOf(flow.Commodity) - rebate;
            least = Math.Min(least, length);
            if (master.Improves(length - master.PriceOf(own)))
                favoured.Add((own, oracle.RouteOf(flow.Commodity).ToArray()));
            foreach (var arc in onwards)
                Visit([.. prefix, arc], rebate);
        }
    }

    /// <summary>Lengths that leave only the paths that begin with <paramref name="prefix"/>, and go on by none of these arcs.</summary>
    private double[] Narrow(ScenarioFlow flow, ReadOnlySpan<int> arcs, int[] prefix, List<int> onwards)
    {
        var passed = new bool[flow.Set.Nodes];
        foreach (var arc in prefix)
            passed[flow.Tail(arc)] = true;
        foreach (var arc in arcs)
            narrowed[arc] = passed[flow.Tail(arc)] || passed[flow.Head(arc)] ? double.PositiveInfinity : lengths[arc];
        foreach (var arc in prefix)
            narrowed[arc] = lengths[arc];
        onwards.ForEach(arc => narrowed[arc] = double.PositiveInfinity);
        meter.Add(0.3 + 0.01 * arcs.Length);
        return narrowed;
    }
}
