using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>
/// Lowers the capacity that all scenarios need together, by the method of multipliers. Each link has a capacity on trial. A
/// scenario pays a toll on a link that grows with its excess there, and moves flow to where it pays less. Then each link
/// chooses its capacity again from the <see cref="Bids"/>. An excess is carried over as a debt, so a scenario that cannot give
/// way bids more and more until it gets its capacity. Tolls start soft, so that capacities move far, and end stiff.
/// </summary>
internal sealed class Negotiation
{
    /// <summary>The excess, as a share of a link's load, at which its toll reaches the price of its capacity.</summary>
    private const double FirstSoftness = 10, LastSoftness = 0.02;

    /// <summary>When capacities begin to keep to levels, and when they stop falling, as shares of the work.</summary>
    private const double WholeFrom = 0.5, RisingFrom = 0.9;

    /// <summary>
    /// From then on any excess, however small, raises the toll by this share of the price: it would cost a level.
    /// </summary>
    private const double Fine = 0.05;

    /// <summary>The share of their price by which the arcs of a detour seem longer.</summary>
    private const double Rent = 0.002;

    /// <summary>
    /// Moving any flow saves a little more than moving only what a failure has displaced, but a design may then list every
    /// commodity in every scenario. It is done only where that makes no more routes than this.
    /// </summary>
    private const double MostRoutes = 1e6;

    private readonly Problem problem;
    private readonly Corridors corridors;
    private readonly Bypass bypass;
    private readonly ScenarioFlows flows;

    /// <summary>The arcs that flow may take.</summary>
    private readonly int[] open;

    /// <summary>By scenario and arc: the excess that is carried over, in quanta.</summary>
    private readonly float[][] debts;

    /// <summary>By arc: the capacity on trial, and what a quantum of excess adds to the toll at a softness of 1.</summary>
    private readonly double[] capacities, stiffness;

    /// <summary>By arc: the toll in the current scenario. It is infinite where no flow may go.</summary>
    private readonly double[] tolls;

    /// <summary>By link: its highest load, and its bids.</summary>
    private readonly int[] peaks;
    private readonly Bids?[] bids;
    private double hardness = 1;

    public Negotiation(Problem problem, Corridors corridors, Bypass bypass, ScenarioFlows flows)
    {
        (this.problem, this.corridors, this.bypass, this.flows) = (problem, corridors, bypass, flows);
        var arcs = corridors.Heads.Length;
        (capacities, stiffness, tolls) = (new double[arcs], new double[arcs], new double[arcs]);
        (debts, peaks) = (Array.ConvertAll(problem.Scenarios, _ => new float[arcs]), new int[problem.Links.Length]);
        bids = Array.ConvertAll(corridors.ArcOf, arc => arc < 0 ? null : new Bids(corridors.TariffOf(arc)));
        open = [.. Enumerable.Range(0, arcs).Where(arc => corridors.LinkOf[arc] >= 0)];
        Measure();

        // Which links to set up has been decided before, unless that decision overloads some.
        open = Array.FindAll(open, arc =>
            corridors.TariffOf(arc) is { Setup: 0 } or { Free: > 0 } || peaks[corridors.LinkOf[arc]] > 0 || Best is null);
        var meanPeak = peaks.Where(peak => peak > 0).Average(peak => (double)peak);
        var meanPrice = open.Average(arc => corridors.TariffOf(arc).Price + corridors.UnitCosts[arc]);
        foreach (var arc in open)
        {
            var price = meanPrice > 0 ? Math.Max(meanPrice, corridors.TariffOf(arc).Price) : 1;
            stiffness[arc] = price / ((meanPeak + peaks[corridors.LinkOf[arc]]) / 2);
        }
    }

    /// <summary>
    /// The rows of each scenario in the cheapest flows so far; null while all have overloaded a link's top level.
    /// </summary>
    public int[][][]? Best { get; private set; }

    /// <summary>What those cost.</summary>
    public double Cost { get; private set; } = double.PositiveInfinity;

    /// <summary>Negotiates for about this much work, in short steps, and yields the work of each.</summary>
    public IEnumerable<double> Run(double length, Func<Random> random)
    {
        var mostRoutes = problem.Scenarios.Sum(scenario => (long)problem.Tables[scenario.Table].Count);
        for (var spent = 0.0; spent < length;)
        {
            ChooseCapacities(spent / length);
            for (var scenario = 0; scenario < debts.Length; scenario++)
            {
                Reroute(scenario, movesAll: mostRoutes <= MostRoutes, random());
                var work = corridors.Steps.Take();
                spent += work;
                yield return work;
            }

            Measure();
        }
    }

    /// <summary>Moves some flow off each arc on which a scenario pays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reroute(int scenario, bool movesAll, Random random)
    {
        Array.Fill(tolls, double.PositiveInfinity);
        foreach (var arc in open)
            tolls[arc] = Toll(scenario, arc, 0);
        foreach (var arc in corridors.ArcsOf(problem.Scenarios[scenario].FailedLinks))
            tolls[arc] = double.PositiveInfinity;
        corridors.Steps.Arcs += 2 * open.Length;
        for (int step = 0, first = random.Next(open.Length); step < open.Length; step++)
        {
            var arc = open[first + step - (first + step < open.Length ? 0 : open.Length)];
            if (tolls[arc] == 0 || flows.LoadsOf(scenario)[arc] == 0)
                continue;
            var fixedRow = movesAll ? null : flows.FirstRowOf(scenario, arc >> 1);
            if (bypass.Find(flows.RowsOf(scenario), arc, fixedRow, tolls, Rent, random))
                Shift(scenario);
        }
    }

    /// <summary>Moves flow from the stretch to the detour until both have the same toll.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shift(int scenario)
    {
        var most = Lanes.Loads(bypass.Shift).Forth;
        double low = 0, high = most, atLow = Saving(scenario, low), atHigh = Saving(scenario, high);
        if (atLow <= 0)
            return;

        // The saving falls in straight pieces. Secants find the end of one at once, and halving gets past its corners.
        for (var step = 0; step < 12 && atHigh <= 0 && high - low > 1 + 0.01 * high; step++)
        {
            var middle = step % 2 == 0 && atHigh < 0 ? low + (high - low) * atLow / (atLow - atHigh) : (low + high) / 2;
            var saving = Saving(scenario, middle);
            (low, atLow, high, atHigh) = saving > 0 ? (middle, saving, high, atHigh) : (low, atLow, middle, saving);
        }

        if (high < most)
            Lanes.Ration(bypass.Shift, bypass.Lane, (int)Math.Ceiling(high), 0);
        corridors.Steps.Rows += 8;
        Move(scenario, bypass.Stretch, -1);
        Move(scenario, bypass.Detour, 1);
    }

    /// <summary>What one more quantum would save, once this much has moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Saving(int scenario, double moved)
    {
        var saving = 0.0;
        foreach (var arc in bypass.Stretch)
            saving += Toll(scenario, arc, -moved);
        foreach (var arc in bypass.Detour)
            saving -= Toll(scenario, arc, moved);
        corridors.Steps.Arcs += bypass.Stretch.Length + bypass.Detour.Length;
        return saving;
    }

    private void Move(int scenario, ReadOnlySpan<int> arcs, int sign)
    {
        flows.Add(scenario, arcs, sign, bypass.Shift);
        foreach (var arc in arcs)
        {
            tolls[arc] = Toll(scenario, arc, 0);
            tolls[arc ^ 1] = double.IsFinite(tolls[arc ^ 1]) ? Toll(scenario, arc ^ 1, 0) : double.PositiveInfinity;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Load(int[] loads, int arc) =>
        corridors.DirectionOf(arc) == LinkDirection.Undirected ? loads[arc] + loads[arc ^ 1] : loads[arc];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Toll(int scenario, int arc, double more)
    {
        var excess = Load(flows.LoadsOf(scenario), arc) + more + debts[scenario][arc] - capacities[arc];
        return (scenario == 0 ? corridors.UnitCosts[arc] : 0) + hardness * stiffness[arc] * double.MaxNative(0, excess);
    }

    /// <summary>Finds each link's highest load, and keeps the flows if they are the cheapest so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure()
    {
        Array.Clear(peaks);
        for (var scenario = 0; scenario < debts.Length; scenario++)
        {
            var loads = flows.LoadsOf(scenario);
            foreach (var arc in open)
                peaks[corridors.LinkOf[arc]] = Math.Max(peaks[corridors.LinkOf[arc]], Load(loads, arc));
        }

        corridors.Steps.Arcs += (debts.Length + 10L) * open.Length;
        var cost = open.Sum(arc => corridors.UnitCosts[arc] * flows.LoadsOf(0)[arc]);
        foreach (var arc in corridors.ArcOf.Where(arc => arc >= 0))
        {
            var (tariff, peak) = (corridors.TariffOf(arc), peaks[corridors.LinkOf[arc]]);
            cost += peak > tariff.Most ? double.PositiveInfinity : tariff.Cost(peak);
        }

        if (cost < Cost)
            (Cost, Best) = (cost, flows.Keep());
    }

    /// <summary>Gives each link its best capacity for the present loads, and carries the excesses over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseCapacities(double progress)
    {
        // Debts shrink as tolls get stiffer, so that the tolls which they cause stay the same.
        var shrinkage = hardness / (hardness = 1 / (FirstSoftness * Math.Pow(LastSoftness / FirstSoftness, progress)));
        Array.ForEach(bids, own => own?.Clear());
        for (var scenario = 0; scenario < debts.Length; scenario++)
        {
            var (loads, own) = (flows.LoadsOf(scenario), debts[scenario]);
            foreach (var arc in open)
            {
                // Bids far below the capacity would only lengthen the sorting. Both arcs of an undirected link bid as one.
                var bid = Load(loads, arc) + (own[arc] *= (float)shrinkage);
                if (bid > capacities[arc] / 2 && ((arc & 1) == 0 || corridors.DirectionOf(arc) != LinkDirection.Undirected))
                    bids[corridors.LinkOf[arc]]!.Add(bid);
            }
        }

        foreach (var arc in open)
        {
            var (link, stiff) = (corridors.LinkOf[arc], hardness * stiffness[arc]);
            capacities[arc] = arc != corridors.ArcOf[link] ? capacities[arc ^ 1]
                : progress < WholeFrom ? bids[link]!.BestFraction(stiff)
                : bids[link]!.BestLevel(stiff, progress < RisingFrom ? 0 : capacities[arc]);
            corridors.Steps.Arcs += 2 * debts.Length + 4 * bids[link]!.Count + 50;
        }

        for (var scenario = 0; scenario < debts.Length; scenario++)
        {
            var (loads, own) = (flows.LoadsOf(scenario), debts[scenario]);
            foreach (var arc in open)
            {
                var excess = Load(loads, arc) - capacities[arc];
                if (progress >= RisingFrom && excess > 0)
                    excess += Fine * corridors.TariffOf(arc).Price / (hardness * stiffness[arc]);
                own[arc] = (float)double.MaxNative(0, own[arc] + excess);
            }
        }
    }
}
