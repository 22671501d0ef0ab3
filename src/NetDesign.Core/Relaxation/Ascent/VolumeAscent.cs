using System.Runtime.CompilerServices;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Ascent;

/// <summary>How long and how boldly an ascent climbs.</summary>
/// <param name="Iterations">The most pricing passes.</param>
/// <param name="Step">
/// The first step: what a potential moves per pass, in unit prices, while its whole flow is out of balance.
/// </param>
/// <param name="Weight">The first weight of a new subgradient in the direction.</param>
/// <param name="Blur">The share of a step between levels by which the averaged design is taken to be off.</param>
internal sealed record AscentPlan(int Iterations, double Step, double Weight, double Blur = 0.03);

/// <summary>
/// The volume algorithm: it climbs the pricing function along an average of subgradients, averages the links' choices
/// into a fractional design, and needs no LP. Unlike the textbook form it takes every step, good or bad, and shrinks the
/// steps to nothing on a fixed schedule. That cannot stall at a kink, and after a branching it ends about four times
/// nearer the LP bound than the form that waits for improvements.
/// </summary>
/// <remarks>Other schedules of steps, steps scaled by commodity, and links that open gradually gave no better bounds.</remarks>
internal abstract class VolumeAscent
{
    /// <summary>The scale of steps: roughly what capacity costs for one unit of demand, from origin to destination.</summary>
    public double UnitPrice { get; set; }

    public static VolumeAscent Create(FlowModel model, WorkMeter meter)
    {
        if (WideLanes.IsSupported)
            return new VolumeAscent<WideLanes>(model, meter);
        PortableLanes.Prepare();
        return new VolumeAscent<PortableLanes>(model, meter);
    }

    /// <summary>Replaces the cuts. Set the unit price first.</summary>
    public abstract void SetCuts(Cut[] cuts);

    /// <summary>Climbs from <paramref name="start"/>, and stops early once the value passes the cutoff.</summary>
    public abstract Estimate Climb(Domain domain, Multipliers start, AscentPlan plan, double cutoff, AscentRecord? record = null);
}

internal sealed unsafe class VolumeAscent<T>(FlowModel model, WorkMeter meter) : VolumeAscent
    where T : struct, ILanes<T>
{
    /// <summary>Sleeping links are priced once in this many passes.</summary>
    private const int WakeInterval = 12;

    /// <summary>Pricing this many steps ahead of the potentials damps the swings that averaging causes.</summary>
    private const double Lead = 1.4;

    /// <summary>The weight of new subgradients falls to this share of its first value.</summary>
    private const double LastWeightShare = 0.4;

    /// <summary>
    /// A link is priced to within this share of its cost, per unit of the step. Much coarser, and the bounds lag.
    /// </summary>
    private const double PricingTolerance = 0.02;

    /// <summary>
    /// Single precision overstates a value by less than this, so a stop at the cutoff survives certification.
    /// </summary>
    private const double CutoffMargin = 2e-6;

    private readonly IPassPricer<T> pricer = model.Groups is { } groups
        ? new TollPricer<T>(model, groups)
        : new VectorPricer<T>(model);
    private readonly AlignedRow trial = new(model.PotentialCount);
    private readonly AlignedRow direction = new(model.PotentialCount);
    private readonly AlignedRow imbalances = new(model.PotentialCount);
    private readonly AlignedRow inverseAmounts =
        AlignedRow.Of([.. model.Amounts.Select((amount, at) => at >= model.FirstTie ? 1 / model.Ties.Amount : amount > 0 ? 1 / amount : 0)]);
    private readonly float[] capacities = new float[model.Links.Length];
    private readonly float[] costs = new float[model.Links.Length];
    private readonly float[]? openings = model.Links.Any(link => link.SetupCost > 0) ? new float[model.Links.Length] : null;
    private readonly (int Origin, int Sink, float Amount)[] supplies =
        Array.ConvertAll(model.Supplies, supply => (supply.Origin, supply.Sink, (float)supply.Amount));

    public override void SetCuts(Cut[] cuts) =>
        pricer.Cuts = cuts.Length == 0 ? null : new AscentCuts<T>(model, cuts, UnitPrice);

    public override Estimate Climb(Domain domain, Multipliers start, AscentPlan plan, double cutoff, AscentRecord? record = null)
    {
        pricer.SetDomain(domain);
        pricer.Record = record;
        pricer.Cuts?.Start(start.CutPrices);
        start.Potentials.CopyTo(trial.Span);
        direction.Span.Clear();
        imbalances.Span.Clear();
        openings.AsSpan().Clear();
        var goal = cutoff + CutoffMargin * Math.Abs(cutoff);
        var (weight, decay) = (plan.Weight, Math.Pow(LastWeightShare, 1.0 / plan.Iterations));
        var (value, lead, totalEmphasis) = (double.NegativeInfinity, 0.0, 0.0);
        for (var pass = 0; ; pass++, weight *= decay)
        {
            // The fractional design stresses the later passes, with a smooth window so that swings cancel.
            var progress = (pass + 0.5) / plan.Iterations;
            var emphasis = progress * progress * (1 - progress);
            totalEmphasis += emphasis;
            record?.BeginPass(emphasis);

            // Only a pass over all links gives the true value, so only such a pass can end the ascent.
            var last = pass == plan.Iterations - 1 || meter.IsCancelled;
            var wakeAll = last || value >= goal || pass % WakeInterval == 0;
            pricer.Tolerance = PricingTolerance * plan.Step * (1.02 - progress);
            value = Price(wakeAll);
            Mix(capacities, pricer.Capacities, (float)(emphasis / totalEmphasis));
            Mix(costs, pricer.Costs, (float)(emphasis / totalEmphasis));
            for (var link = 0; link < openings?.Length; link++)
                openings[link] += ((pricer.Costs[link] > 0 ? 1 : 0) - openings[link]) * (float)(emphasis / totalEmphasis);
            if (last || (wakeAll && value >= goal))
                break;
            var step = plan.Step * Math.Min(1, (pass + 1) / 3.0) * (1.005 - progress);
            Advance((float)weight, (float)((1 + Lead) * step * UnitPrice), (float)(lead * UnitPrice));
            pricer.Cuts?.Advance((float)weight, (float)((1 + Lead) * step), (float)lead);
            lead = Lead * step;
        }

        var end = new Multipliers(trial.Span.ToArray(), pricer.Cuts?.Prices.ToArray() ?? []);
        return new Estimate(value, Widen(capacities), Widen(costs), plan.Blur, end) { Openings = openings?.ToArray() };
    }

    private static double[] Widen(float[] means) => Array.ConvertAll(means, mean => (double)mean);

    /// <summary>
    /// The pricing function at the trial point. Its subgradient, each node's unrouted supply, is added to the imbalances.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Price(bool wakeAll)
    {
        float* potentials = trial.Start, imbalance = imbalances.Start;
        var value = model.Problem.ConstantCost;
        foreach (var (origin, sink, amount) in supplies)
        {
            value += amount * (potentials[origin] - potentials[sink]);
            imbalance[origin] += amount;
            imbalance[sink] -= amount;
        }

        value += pricer.Price(potentials, imbalance, wakeAll);
        meter.Add(pricer.Work + 0.0002 * model.PotentialCount + 0.1);
        return value;
    }

    /// <summary>
    /// Takes back the last lead, mixes the subgradient (as a share of each flow) into the direction and clears it, and
    /// moves along the new direction.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(float weight, float length, float lastLead)
    {
        T fresh = T.Of(weight), kept = T.Of(1 - weight), forth = T.Of(length), back = T.Of(-lastLead), tiny = T.Of(1e-18f);
        float* imbalance = imbalances.Start, along = direction.Start, point = trial.Start, inverse = inverseAmounts.Start;
        nint width = model.Stride;
        for (var node = 0; node < model.Nodes; node++, imbalance += width, along += width, point += width)
        {
            for (nint flow = 0; flow < width; flow += T.Count)
            {
                // Adding and taking away a tiny number stops a decaying entry before it turns denormal and slow.
                var old = T.Load(along + flow);
                var mixed = T.MultiplyAdd(
                    T.Load(imbalance + flow) * T.Load(inverse + flow), fresh, T.MultiplyAdd(old, kept, tiny)) - tiny;
                mixed.Store(along + flow);
                (T.Load(point + flow) + T.MultiplyAdd(mixed, forth, old * back)).Store(point + flow);
                default(T).Store(imbalance + flow);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
