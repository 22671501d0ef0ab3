using System.Runtime.CompilerServices;

namespace NetDesign.Relaxation.Ascent;

/// <summary>How long and how boldly an ascent climbs.</summary>
/// <param name="Iterations">The most pricing passes.</param>
/// <param name="Step">The first step, as a share of the step that would gain 5% if the function were linear.</param>
/// <param name="Patience">Failures in a row after which the step shrinks.</param>
/// <param name="FirstWeight">The most weight of a new subgradient in the average, at the start.</param>
/// <param name="LastWeight">The same at the end.</param>
internal sealed record AscentPlan(int Iterations, double Step, int Patience, double FirstWeight, double LastWeight);

/// <summary>The volume algorithm: it climbs the pricing function along an average of subgradients, and needs no LP.</summary>
internal abstract class VolumeAscent
{
    public static VolumeAscent Create(FlowModel model, WorkMeter meter) =>
        WideLanes.IsSupported ? new VolumeAscent<WideLanes>(model, meter) : new VolumeAscent<PortableLanes>(model, meter);

    /// <summary>Climbs from <paramref name="start"/>, and stops early once the value passes the cutoff.</summary>
    public abstract Estimate Climb(Domain domain, float[] start, AscentPlan plan, double cutoff, FlowRecord? record = null);
}

internal sealed unsafe class VolumeAscent<T> : VolumeAscent
    where T : struct, ILanes<T>
{
    private static readonly int WakeInterval = Tune.Int("wake", 16);
    private static readonly double Grow = Tune.Get("grow", 1.1);
    private static readonly double Shrink = Tune.Get("shrink", 0.66);
    private static readonly double MinW = Tune.Get("minw", 0.1);

    // Single precision overstates a value by less than this, so that a stop at the cutoff survives certification.
    private const double CutoffMargin = 3e-6;

    private readonly FlowModel model;
    private readonly WorkMeter meter;
    private readonly VectorPricer<T> pricer;
    private readonly AlignedRow direction;
    private readonly AlignedRow imbalances;
    private readonly AlignedRow inverseAmounts;
    private readonly (int Origin, int Sink, float Amount)[] supplies;
    private readonly float[] capacities;
    private readonly float[] costs;
    private readonly double smallestScale;
    private AlignedRow centre;
    private AlignedRow trial;

    public VolumeAscent(FlowModel model, WorkMeter meter)
    {
        (this.model, this.meter) = (model, meter);
        pricer = new VectorPricer<T>(model);
        (centre, trial) = (new AlignedRow(model.PotentialCount), new AlignedRow(model.PotentialCount));
        (direction, imbalances) = (new AlignedRow(model.PotentialCount), new AlignedRow(model.PotentialCount));
        inverseAmounts = AlignedRow.Of([.. model.Amounts.Select(amount => amount > 0 ? 1 / amount : 0)]);
        supplies =
        [
            .. model.Flows.SelectMany((flow, index) => flow.Sinks.Select(
                sink => (flow.Origin * model.Stride + index, sink.Node * model.Stride + index, (float)sink.Amount))),
        ];
        (capacities, costs) = (new float[model.Links.Length], new float[model.Links.Length]);

        // Steps are sized by the value, which can be zero at the start.
        smallestScale = model.TypicalCost(0);
    }

    public override Estimate Climb(Domain domain, float[] start, AscentPlan plan, double cutoff, FlowRecord? record = null)
    {
        pricer.SetDomain(domain);
        pricer.Record = record;
        start.CopyTo(centre.Span);
        imbalances.Span.Clear();
        var best = Price(centre, wakeAll: true);
        var norm = Products().Subgradient;
        var (step, weight, mostWeight, failures) = (plan.Step, 1.0, plan.FirstWeight, 0);
        var decay = Math.Pow(plan.LastWeight / plan.FirstWeight, 1.0 / plan.Iterations);
        var goal = cutoff + CutoffMargin * Math.Abs(cutoff);
        Average(1);
        var passes = 1;
        for (; passes < plan.Iterations && best < goal && norm > 0 && !meter.IsCancelled; passes++)
        {
            // step * (5% of the value) / |direction|^2, where a flow's part of the norm is divided by its amount.
            Advance((float)weight, (float)(step * 0.05 * Math.Max(best - model.Network.ConstantCost, smallestScale) / norm));
            var value = Price(trial, wakeAll: passes % WakeInterval == 0);
            var (squared, agreement) = Products();
            if (!double.IsFinite(value + squared + agreement))
                break;

            // The weight that makes the new direction shortest, within limits.
            var apart = squared - 2 * agreement + norm;
            weight = Math.Clamp(apart > 0 ? (norm - agreement) / apart : mostWeight, mostWeight * MinW, mostWeight);
            norm = weight * weight * squared + 2 * weight * (1 - weight) * agreement + (1 - weight) * (1 - weight) * norm;
            mostWeight *= decay;
            Average((float)weight);
            if (value > best)
            {
                (centre, trial, best, failures) = (trial, centre, value, 0);
                step = agreement >= 0 ? Math.Min(2, step * Grow) : step;
            }
            else if (++failures >= plan.Patience)
            {
                (step, failures) = (step * Shrink, 0);
            }
        }

        record?.Passes += passes;
        return new Estimate(best, Array.ConvertAll(capacities, value => (double)value), Array.ConvertAll(costs, value => (double)value), centre.Span.ToArray());
    }

    /// <summary>The pricing function at a point. Its subgradient, each node's unrouted supply, is added to the imbalances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Price(AlignedRow point, bool wakeAll)
    {
        float* potentials = point.Start, imbalance = imbalances.Start;
        var value = model.Network.ConstantCost;
        foreach (var (origin, sink, amount) in supplies)
        {
            value += amount * (potentials[origin] - potentials[sink]);
            imbalance[origin] += amount;
            imbalance[sink] -= amount;
        }

        value += pricer.Price(potentials, imbalance, wakeAll);
        meter.Add(pricer.Work + 0.0003 * model.PotentialCount + 0.1);
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Subgradient, double Agreement) Products()
    {
        T squared = default, agreement = default;
        float* imbalance = imbalances.Start, along = direction.Start, inverse = inverseAmounts.Start;
        nint width = model.Stride;
        for (var node = 0; node < model.Nodes; node++, imbalance += width, along += width)
        {
            T rowSquared = default, rowAgreement = default;
            for (nint flow = 0; flow < width; flow += T.Count)
            {
                var subgradient = T.Load(imbalance + flow);
                rowSquared = T.MultiplyAdd(subgradient * T.Load(inverse + flow), subgradient, rowSquared);
                rowAgreement = T.MultiplyAdd(subgradient, T.Load(along + flow), rowAgreement);
            }

            squared += rowSquared;
            agreement += rowAgreement;
        }

        return (squared.Sum(), agreement.Sum());
    }

    /// <summary>Mixes the last subgradient into the direction, clears it, and steps from the centre to a new trial point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(float weight, float length)
    {
        // The old direction may be anything when it has no weight.
        if (weight == 1)
            direction.Span.Clear();
        T fresh = T.Of(weight), kept = T.Of(1 - weight), step = T.Of(length), tiny = T.Of(1e-18f);
        float* imbalance = imbalances.Start, along = direction.Start, from = centre.Start, to = trial.Start, inverse = inverseAmounts.Start;
        nint width = model.Stride;
        for (var node = 0; node < model.Nodes; node++, imbalance += width, along += width, from += width, to += width)
        {
            for (nint flow = 0; flow < width; flow += T.Count)
            {
                // Adding and taking away a tiny number stops a decaying entry before it turns denormal and slow.
                var mixed = T.MultiplyAdd(T.Load(imbalance + flow) * T.Load(inverse + flow), fresh, T.MultiplyAdd(T.Load(along + flow), kept, tiny)) - tiny;
                mixed.Store(along + flow);
                T.MultiplyAdd(mixed, step, T.Load(from + flow)).Store(to + flow);
                default(T).Store(imbalance + flow);
            }
        }
    }

    /// <summary>Mixes the last pass's levels into the fractional design, with the weight that its subgradient got.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Average(float weight)
    {
        Mix(capacities, pricer.Capacities, weight);
        Mix(costs, pricer.Costs, weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mix(float[] average, float[] latest, float weight)
    {
        fixed (float* mixed = average, fresh = latest)
        {
            var link = 0;
            for (; link + T.Count <= average.Length; link += T.Count)
                T.MultiplyAdd(T.Load(fresh + link), T.Of(weight), T.Load(mixed + link) * T.Of(1 - weight)).Store(mixed + link);
            for (; link < average.Length; link++)
                mixed[link] = fresh[link] * weight + mixed[link] * (1 - weight);
        }
    }
}
