using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>Chooses the flows, the divisor and the switched links that give the deepest of the <see cref="FlowCutsets"/> of one set.</summary>
internal sealed class FlowCutsetChooser(CutSeparator separator, NodeSet set)
{
    /// <summary>With more flows across a cut than this, only the set of all of them is tried.</summary>
    private const int MostFlowsToVary = 80;

    private readonly FlowModel model = separator.Model;
    private readonly FractionalPoint point = separator.Point;
    private readonly WorkMeter meter = separator.Meter;
    private readonly double[] supplies = new double[separator.Model.Flows.Length];
    private readonly bool[] chosen = new bool[separator.Model.Flows.Length];
    private readonly List<int> candidates = [];
    private readonly List<Crossing> crossings = [];
    private readonly List<double[]> spareRows = [];
    private double demand;

    /// <summary>Null unless a cut is violated, deeper than <paramref name="leastDepth"/>, and not the plain cutset.</summary>
    public (double Depth, CutDefinition Cut)? Choose(Way way, double leastDepth)
    {
        if (!Gather(way))
            return null;
        (double Depth, CutDefinition Cut)? best = null;
        var divisors = crossings.Where(crossing => crossing.Along > 0 && point.Levels[crossing.Link].Count > 1)
            .OrderByDescending(crossing => point.Capacities[crossing.Link])
            .SelectMany(crossing => model.Links[crossing.Link].Modules, (_, module) => module.Capacity);
        foreach (var divisor in divisors.Where(capacity => capacity > 0).Distinct().Take(4))
        {
            for (var start = 0; start < (candidates.Count is > 1 and <= MostFlowsToVary ? 2 : 1); start++)
            {
                Select(all: start == 0);
                if (Vary(divisor) is var depth && depth > (best?.Depth ?? Math.Max(0, leastDepth))
                    && Define(divisor) is var cut && (cut.Switched.Length > 0 || !candidates.TrueForAll(flow => chosen[flow])))
                    best = (depth, cut);
            }
        }

        return best;
    }

    /// <summary>Lists the flows that must cross, and the crossing links with what they carry. False if no flow must.</summary>
    private bool Gather(Way way)
    {
        candidates.Clear();
        crossings.Clear();
        for (var flow = 0; flow < supplies.Length; flow++)
        {
            supplies[flow] = FlowCutsets.SupplyInside(model.Flows[flow], set.Inside);
            if (supplies[flow] != 0 && way.HasFlag(supplies[flow] > 0 ? Way.Out : Way.In))
                candidates.Add(flow);
        }

        foreach (var link in candidates.Count > 0 ? set.Border : [])
        {
            if (spareRows.Count == crossings.Count)
                spareRows.Add(new double[supplies.Length]);
            var (along, flows) = (Cutsets.Crossings(model.Links[link], set.Inside, way), spareRows[crossings.Count]);
            Array.Clear(flows);
            for (var arc = 2 * link; arc <= 2 * link + 1; arc++)
            {
                foreach (var (flow, amount) in point.Flows[arc])
                    flows[flow] += along == 0 || supplies[flow] > 0 == set.Inside[model.Tail(arc)] ? amount : 0;
            }

            crossings.Add(new Crossing(link, along, model.Stairs[link].Capacity(0), flows));
        }

        meter.Add(1 + 0.003 * model.Problem.Commodities.Length + crossings.Count * (0.1 + 0.01 * supplies.Length));
        return candidates.Count > 0;
    }

    private void Select(bool all)
    {
        demand = 0;
        Array.Clear(chosen);
        crossings.ForEach(crossing => crossing.ChosenFlow = 0);
        if (all)
            candidates.ForEach(Toggle);
    }

    private void Toggle(int flow)
    {
        var sign = (chosen[flow] = !chosen[flow]) ? 1 : -1;
        demand += sign * Math.Abs(supplies[flow]);
        foreach (var crossing in crossings)
            crossing.ChosenFlow += sign * crossing.Flows[flow];
    }

    /// <summary>Takes flows in and out of the chosen set while that deepens the cut.</summary>
    private double Vary(double divisor)
    {
        var best = Depth(divisor);
        for (var (pass, improved) = (0, true); improved && pass < 3 && candidates.Count <= MostFlowsToVary; pass++)
        {
            improved = false;
            foreach (var flow in candidates)
            {
                Toggle(flow);
                var depth = Depth(divisor);
                if (depth > best + 1e-9)
                    (best, improved) = (depth, true);
                else
                    Toggle(flow);
            }
        }

        return best;
    }

    /// <summary>The violation over the length of the cut's normal, in modules. Gives each crossing link its smaller term.</summary>
    private double Depth(double divisor)
    {
        meter.Add(0.02 + 0.015 * crossings.Count);
        var net = demand;
        foreach (var crossing in crossings)
            net -= crossing.Along * crossing.Existing;
        var rounding = new Rounding(net, divisor);
        if (!rounding.IsSafe || rounding.Remainder < 1e-3 * divisor)
            return double.NegativeInfinity;
        var (violation, length) = (rounding.RightSide, 0.0);
        foreach (var crossing in crossings)
        {
            var term = 0.0;
            foreach (var (_, capacity, share) in point.Levels[crossing.Link])
            {
                term += share * (crossing.Along == 0
                    ? capacity + rounding.Of(-capacity)
                    : Math.Min(rounding.RightSide, rounding.Of(crossing.Along * (capacity - crossing.Existing))));
            }

            // The flow term must win clearly, because it makes a denser and weaker row.
            crossing.Switched = crossing.Along == 0
                ? term < crossing.ChosenFlow - 1e-3 * divisor
                : crossing.Existing == 0 && crossing.ChosenFlow < term - 1e-3 * divisor;
            var (own, switched) = crossing.Along == 0 ? (0, term - crossing.ChosenFlow) : (term, crossing.ChosenFlow);
            violation -= crossing.Switched ? switched : own;
            length += crossing.Switched ? Rounding.FlowWeight * divisor * divisor : crossing.Along * rounding.Remainder * rounding.Remainder;
        }

        return length > 0 ? violation / Math.Sqrt(length) : double.NegativeInfinity;
    }

    private FlowCutsetDefinition Define(double divisor)
    {
        Depth(divisor);
        var signs = new sbyte[supplies.Length];
        foreach (var flow in candidates)
            signs[flow] = (sbyte)(chosen[flow] ? Math.Sign(supplies[flow]) : 0);
        var switched = crossings.Where(crossing => crossing.Switched).Select(crossing => crossing.Link);
        return new FlowCutsetDefinition([.. set.Inside], signs, divisor, [.. switched]);
    }

    private sealed record Crossing(int Link, int Along, double Existing, double[] Flows)
    {
        public double ChosenFlow { get; set; }

        public bool Switched { get; set; }
    }
}
