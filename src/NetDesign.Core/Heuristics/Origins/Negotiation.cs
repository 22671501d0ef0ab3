using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>
/// Lowers the capacity that all scenarios need together, by the method of multipliers. Each link has a level on trial. A
/// scenario pays for the square of its excess on a link, and moves flow to where it pays less. Then each link takes the level
/// at which its cost and those payments are least. The excess counts the excesses of earlier rounds too, so a scenario that
/// cannot give way raises its bid until it gets its capacity.
/// </summary>
internal sealed class Negotiation
{
    /// <summary>The excess, as a share of a link's load, at which its toll reaches the price of its capacity.</summary>
    private const double FirstSoftness = 3, LastSoftness = 0.03;

    /// <summary>The share of their price by which the arcs of a detour seem longer.</summary>
    private const double Rent = 0.002;

    /// <summary>
    /// Moving any flow saves a little more than moving only what a failure has displaced, but a design may then list every
    /// commodity in every scenario. It is done only where that makes no more routes than this.
    /// </summary>
    private const double MostRoutes = 1e6;
    private const double AllFrom = 0.2;

    private readonly Problem problem;
    private readonly Corridors corridors;
    private readonly Bypass bypass;
    private readonly ScenarioFlows flows;

    /// <summary>By scenario and arc: the excess that is carried over, in quanta.</summary>
    private readonly float[][] debts;

    /// <summary>By arc: the capacity on trial, what a quantum of excess adds to the toll, and the load that sets the scale.</summary>
    private readonly double[] capacities, stiffness, scales;

    /// <summary>By arc: the toll in the current scenario. It is infinite where no flow may go.</summary>
    private readonly double[] tolls;
    private readonly int[] open, levels, peaks;
    private readonly List<double>[] bids;

    public Negotiation(Problem problem, Corridors corridors, Bypass bypass, ScenarioFlows flows)
    {
        (this.problem, this.corridors, this.bypass, this.flows) = (problem, corridors, bypass, flows);
        var arcs = corridors.Heads.Length;
        (capacities, stiffness, scales, tolls, peaks) = (new double[arcs], new double[arcs], new double[arcs], new double[arcs], new int[problem.Links.Length]);
        debts = Array.ConvertAll(problem.Scenarios, _ => new float[arcs]);
        bids = Array.ConvertAll(problem.Links, _ => new List<double>());
        open = [.. Enumerable.Range(0, arcs).Where(arc => corridors.LinkOf[arc] >= 0)];
        Measure();

        // Which links to set up has been decided before.
        open = Array.FindAll(open, arc => corridors.TariffOf(arc) is var tariff && (tariff.Setup == 0 || tariff.Free > 0 || peaks[corridors.LinkOf[arc]] > 0));
        levels = new int[problem.Links.Length];
        var meanPeak = peaks.Where(peak => peak > 0).Average(peak => (double)peak);
        var meanPrice = open.Average(arc => corridors.TariffOf(arc).Price + corridors.UnitCosts[arc]);
        meanPrice = meanPrice > 0 ? meanPrice : 1;
        foreach (var arc in open)
        {
            var (link, tariff) = (corridors.LinkOf[arc], corridors.TariffOf(arc));
            levels[link] = tariff.LevelFor(peaks[link]);
            capacities[arc] = tariff.Capacity(levels[link]);
            scales[arc] = Math.Max(meanPrice, tariff.Price) / ((meanPeak + peaks[link]) / 2);
        }
    }

    /// <summary>What the flows cost as they were last measured; infinite if they overload a link at its top level.</summary>
    public double Cost { get; private set; }

    /// <summary>Whether the flows fitted the levels on trial when they were last measured.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Negotiates for about this much work, in short steps, and yields the work of each.</summary>
    public IEnumerable<double> Run(double length, Func<Random> random)
    {
        var isSmall = problem.Scenarios.Length == 1 || problem.Scenarios.Sum(scenario => (long)problem.Tables[scenario.Table].Count) <= MostRoutes;
        for (var spent = 0.0; spent < length || (!IsSettled && spent < 1.3 * length);)
        {
            var progress = spent / length;
            Soften(FirstSoftness * Math.Pow(LastSoftness / FirstSoftness, progress));
            Relevel(mayLower: progress < 1);
            for (var scenario = 0; scenario < debts.Length; scenario++)
            {
                Reroute(scenario, isSmall && progress > AllFrom, random());
                var work = corridors.Steps.Take();
                spent += work;
                yield return work;
            }
        }

        Measure();
    }

    /// <summary>Sets the softness, and scales the debts so that the tolls which they cause stay the same.</summary>
    private void Soften(double softness)
    {
        var factor = stiffness[open[0]] / (scales[open[0]] / softness);
        foreach (var arc in open)
            stiffness[arc] = scales[arc] / softness;
        foreach (var own in debts)
        {
            foreach (var arc in open)
                own[arc] *= (float)factor;
        }
    }

    /// <summary>Moves some flow off each arc on which a scenario pays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reroute(int scenario, bool movesAll, Random random)
    {
        var loads = flows.LoadsOf(scenario);
        Array.Fill(tolls, double.PositiveInfinity);
        foreach (var arc in open)
            tolls[arc] = Toll(scenario, arc, 0);
        foreach (var arc in corridors.ArcsOf(problem.Scenarios[scenario].FailedLinks))
            tolls[arc] = double.PositiveInfinity;
        corridors.Steps.Arcs += open.Length;
        for (int left = open.Length, place = random.Next(left); left > 0; left--, place = place + 1 == open.Length ? 0 : place + 1)
        {
            var arc = open[place];
            if (loads[arc] == 0 || tolls[arc] == 0)
                continue;
            var fixedRow = movesAll ? null : flows.SharedRowOf(scenario, arc >> 1);
            if (bypass.Find(flows.RowsOf(scenario), arc, fixedRow, new Tolls(tolls), Rent, random))
                Shift(scenario);
        }
    }

    /// <summary>Gives each link its best level for the present loads, and carries the excesses over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relevel(bool mayLower)
    {
        Measure();
        foreach (var arc in open)
        {
            var link = corridors.LinkOf[arc];
            if (corridors.ArcOf[link] == arc)
                levels[link] = BestLevel(arc, mayLower ? corridors.TariffOf(arc).Stairs.Lowest : levels[link]);
            capacities[arc] = corridors.TariffOf(arc).Capacity(levels[link]);
        }

        IsSettled = Array.TrueForAll(open, arc => peaks[corridors.LinkOf[arc]] <= capacities[arc]);
        for (var scenario = 0; scenario < debts.Length; scenario++)
        {
            var (loads, own) = (flows.LoadsOf(scenario), debts[scenario]);
            foreach (var arc in open)
                own[arc] = (float)double.MaxNative(0, own[arc] + Load(loads, arc) - capacities[arc]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Load(int[] loads, int arc) => corridors.DirectionOf(arc) == LinkDirection.Undirected ? loads[arc] + loads[arc ^ 1] : loads[arc];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Toll(int scenario, int arc, double more) => (scenario == 0 ? corridors.UnitCosts[arc] : 0)
        + stiffness[arc] * double.MaxNative(0, Load(flows.LoadsOf(scenario), arc) + more + debts[scenario][arc] - capacities[arc]);

    /// <summary>Moves flow from the stretch to the detour until both have the same toll.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shift(int scenario)
    {
        var most = Lanes.Add(bypass.Shift, 0, bypass.Shift, bypass.Shift).Forth;
        double low = 0, high = most, atLow = Saving(scenario, low), atHigh = Saving(scenario, high);
        if (atLow <= 0)
            return;
        for (var step = 0; step < 12 && atHigh <= 0 && high - low > 1 + 0.01 * high; step++)
        {
            var middle = step % 2 == 0 && atHigh < 0 ? low + (high - low) * atLow / (atLow - atHigh) : (low + high) / 2;
            var saving = Saving(scenario, middle);
            (low, atLow, high, atHigh) = saving > 0 ? (middle, saving, high, atHigh) : (low, atLow, middle, saving);
        }

        if (high < most)
            Lanes.Ration(bypass.Shift, bypass.Lane, (int)Math.Ceiling(high), 0);
        flows.Add(scenario, bypass.Stretch, -1, bypass.Shift);
        flows.Add(scenario, bypass.Detour, 1, bypass.Shift);
        Retoll(scenario, bypass.Stretch);
        Retoll(scenario, bypass.Detour);
    }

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

    private void Retoll(int scenario, ReadOnlySpan<int> arcs)
    {
        foreach (var arc in arcs)
        {
            tolls[arc] = Toll(scenario, arc, 0);
            tolls[arc ^ 1] = double.IsFinite(tolls[arc ^ 1]) ? Toll(scenario, arc ^ 1, 0) : double.PositiveInfinity;
        }
    }

    /// <summary>Finds each link's highest load, and its bids: the loads with their debts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure()
    {
        Array.Clear(peaks);
        Array.ForEach(bids, own => own.Clear());
        for (var scenario = 0; scenario < debts.Length; scenario++)
        {
            var (loads, own) = (flows.LoadsOf(scenario), debts[scenario]);
            foreach (var arc in open)
            {
                var (link, load) = (corridors.LinkOf[arc], Load(loads, arc));
                peaks[link] = Math.Max(peaks[link], load);
                if (load + own[arc] > capacities[arc] / 2 && ((arc & 1) == 0 || corridors.DirectionOf(arc) != LinkDirection.Undirected))
                    bids[link].Add(load + own[arc]);
            }
        }

        corridors.Steps.Arcs += 3L * debts.Length * open.Length;
        Cost = open.Sum(arc => corridors.UnitCosts[arc] * flows.LoadsOf(0)[arc]) + corridors.ArcOf.Select((arc, link) =>
            arc < 0 ? 0 : peaks[link] > corridors.TariffOf(arc).Most ? double.PositiveInfinity : corridors.TariffOf(arc).Cost(peaks[link])).Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestLevel(int arc, int lowest)
    {
        var (tariff, own) = (corridors.TariffOf(arc), bids[corridors.LinkOf[arc]]);
        own.Sort();
        corridors.Steps.Arcs += 4 * own.Count;

        // If capacity were sold by the quantum, the link would buy until the tolls come to its price.
        var (sum, count) = (-tariff.Price / stiffness[arc], 0);
        for (; count < own.Count && (count == 0 || own[^(count + 1)] > sum / count); count++)
            sum += own[^(count + 1)];
        var middle = tariff.LevelFor(count == 0 ? 0 : (int)Math.Clamp(sum / count, 0, OriginDemands.MostQuanta));
        var (best, least, rank, squares) = (lowest, double.PositiveInfinity, own.Count, (Count: 0, Sum: 0.0, OfSquares: 0.0));
        for (var level = Math.Min(tariff.Stairs.Top, Math.Max(lowest, middle) + 16); level >= lowest; level--)
        {
            level = level < middle - 16 ? lowest : level;
            double capacity = tariff.Capacity(level);
            for (; rank > 0 && own[rank - 1] > capacity; rank--)
                squares = (squares.Count + 1, squares.Sum + own[rank - 1], squares.OfSquares + own[rank - 1] * own[rank - 1]);
            var excess = squares.OfSquares - capacity * (2 * squares.Sum - capacity * squares.Count);
            if (tariff.Stairs.Cost(level) + stiffness[arc] * excess / 2 is var total && total < least)
                (best, least) = (level, total);
            corridors.Steps.Arcs += 4;
        }

        return best;
    }

    private readonly struct Tolls(double[] tolls) : IArcLengths
    {
        public double Of(int arc) => tolls[arc];
    }
}
