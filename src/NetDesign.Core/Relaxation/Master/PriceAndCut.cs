using NetDesign.Lp;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Master;

/// <summary>How far one price-and-cut goes.</summary>
internal sealed record SimplexPlan
{
    /// <summary>Go on to the LP's optimum even when the bound cannot reach the cutoff.</summary>
    public bool Exact { get; init; }

    /// <summary>The most rounds of cutset inequalities.</summary>
    public int CutRounds { get; init; }

    public int CutsPerRound { get; init; }

    /// <summary>The work that one such round may spend on looking for new cuts; known ones are always checked.</summary>
    public double SeparationWork { get; init; }

    /// <summary>No round of cuts starts after this much work.</summary>
    public double CutWork { get; init; } = double.PositiveInfinity;

    /// <summary>After this much work the solve ends with the bound that it has, even in the middle of an LP.</summary>
    public double MostWork { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// At the end, drop what has been idle at the end of this many solves; 0 neither ages nor drops anything.
    /// </summary>
    public int StaleAge { get; init; }

    /// <summary>Hears each better bound.</summary>
    public Action<double>? Progress { get; init; }
}

/// <summary>Solves a restricted master, alternating pricing and separation until neither finds anything.</summary>
internal sealed class PriceAndCut(
    RestrictedMaster master, Certifier certifier, CutSeparator? separator, WorkMeter meter) : IDisposable
{
    /// <summary>The most changes of scale in one solve. The next solve goes on from the last.</summary>
    private const int MostRescalings = 4;

    /// <summary>Rounds of cuts stop after this many in a row that close almost none of the gap.</summary>
    private const int MostStalls = 4;

    /// <summary>In a long run of cut rounds, what has been idle for this many of them is dropped.</summary>
    private const int RoundAge = 3;

    private readonly ColumnGenerator generator = new(master, meter);
    private readonly MasterSweeper sweeper = new(master);
    private readonly CutPrices cutPrices = new(master.Links.Length);
    private readonly double[] potentials = new double[master.Model.PotentialCount];
    private readonly Cut[] stated = CutFamilies.Stated(master.Model);
    private bool hasPermanentColumns;

    public RestrictedMaster Master => master;

    public Relaxed Solve(Domain domain, double cutoff, SimplexPlan plan, SavedBasis? basis = null)
    {
        if (!(hasPermanentColumns = hasPermanentColumns || generator.AddPermanent()))
            return new Relaxed(double.NegativeInfinity);
        if (stated.Length > 0 && !master.CutRows.Exists(row => row.IsPermanent))
            Array.ForEach(stated, master.AddCut);
        master.Lp.RestoreBasis(basis);
        master.SetDomain(domain);
        var (bound, simplex, started, rescalings) = (double.NegativeInfinity, Simplex.Dual, meter.Spent, 0);
        var (cutRounds, stalls, valueBeforeCuts, firstValue, sweptAt) =
            (0, 0, double.NegativeInfinity, double.NaN, double.PositiveInfinity);
        while (true)
        {
            var status = SolveMaster(simplex, started + plan.MostWork - meter.Spent);
            if (meter.IsCancelled)
                return new Relaxed(bound);
            var certificate = Certify(domain);
            if (certificate.Bound > bound)
                plan.Progress?.Invoke(certificate.Bound);
            bound = Math.Max(bound, certificate.Bound);
            var value = master.Value;
            var estimate = master.ReadEstimate() with { Value = certificate.Bound };
            if (bound >= cutoff || status != LpStatus.Optimal)
                return new Relaxed(bound, estimate, certificate);

            // Columns can only lower the master's value, so a bound that is near it and far from the cutoff has stalled.
            var artificial = master.UsesArtificials();
            var tolerance = Tolerances.Convergence * Math.Abs(value);
            var slack = plan.Exact || artificial || !double.IsFinite(cutoff)
                ? tolerance
                : Math.Max(tolerance, 0.01 * (cutoff - value));
            var priced = value - certificate.Bound <= slack;
            if (!priced && generator.Price(domain, certificate, potentials, cutPrices, tolerance / master.Links.Length) > 0)
            {
                simplex = Simplex.Primal;
                continue;
            }

            // The costs that matter may be too small for the scale, which keeps value and bound apart, or too large.
            var inDoubt = Math.Abs(value - certificate.Bound) > slack || master.CapsCosts;
            if (!artificial && inDoubt && rescalings < MostRescalings && master.FollowValue())
            {
                (simplex, rescalings) = (Simplex.Primal, rescalings + 1);
                continue;
            }

            simplex = Simplex.Dual;
            var linking = ViolatedLinking(plan, meter.Spent - started);
            if (linking.Count == 0 && artificial)
            {
                if (IsInfeasible(domain))
                    return new Relaxed(double.PositiveInfinity);
                if (!master.RaisePenalty())
                    return new Relaxed(bound);
                simplex = Simplex.Primal;
                continue;
            }

            firstValue = double.IsNaN(firstValue) ? value : firstValue;
            List<Cut> cuts = [];
            if (separator is not null && !artificial && cutRounds < plan.CutRounds && meter.Spent - started < plan.CutWork)
            {
                stalls = value - valueBeforeCuts <= 0.002 * (value - firstValue) + tolerance ? stalls + 1 : 0;
                (valueBeforeCuts, cutRounds) = (value, cutRounds + 1);
                master.ReadPoint(separator.Point);
                var kinds = CutKinds.Cutsets | CutKinds.Covers | (separator.Router is null ? CutKinds.None : CutKinds.Routed);
                var request = new CutRequest(kinds, plan.SeparationWork, plan.CutsPerRound);
                cuts = stalls < MostStalls ? separator.Separate(request) : [];
            }

            if (linking.Count == 0 && cuts.Count == 0)
            {
                var swept = plan.StaleAge > 0 && sweeper.Sweep(plan.StaleAge, always: plan.StaleAge <= RoundAge);
                return new Relaxed(bound, swept ? estimate with { Start = master.Lp.SaveBasis() } : estimate, certificate);
            }

            // Sweeping only after the value has moved rules out cycling.
            if (cutRounds > RoundAge && cuts.Count > 0 && Math.Abs(value - sweptAt) > tolerance)
            {
                sweeper.Sweep(RoundAge);
                sweptAt = value;
            }

            foreach (var (block, column) in linking.Where(violated => violated.Column.Index >= 0))
                master.AddLinkingRow(block, column);
            cuts.ForEach(master.AddCut);
            master.SetDomain(domain);
        }
    }

    public void Dispose() => master.Dispose();

    /// <summary>
    /// A pooled master is exact without linking inequalities, so it takes only clear violations, and only while cuts are
    /// welcome.
    /// </summary>
    private List<(Block Block, FlowColumn Column)> ViolatedLinking(SimplexPlan plan, double work) =>
        !master.Style.LazyLinking || (master.Style.Pooled && work >= plan.CutWork)
            ? []
            : master.ViolatedLinking(plan.Exact && !master.Style.Pooled ? Tolerances.Simplex : 0.02);

    private LpStatus SolveMaster(Simplex simplex, double mostWork = double.PositiveInfinity)
    {
        var engine = master.Lp.Engine;
        var size = engine.RowCount + 0.1 * master.Lp.Nonzeros;
        var iterationWork = 8 + 0.025 * Math.Min(size, 3000 + 0.5 * size);
        var status = engine.Solve(simplex, (int)Math.Clamp(mostWork / iterationWork, 1, int.MaxValue), meter.Cancellation);
        meter.Add(40 + 0.25 * size + engine.Iterations * iterationWork);
        return status;
    }

    private Certificate Certify(Domain domain)
    {
        master.ReadPrices(potentials, cutPrices);
        return certifier.Certify(domain, potentials, cutPrices, master.SeeksFeasibility ? 0 : 1);
    }

    /// <summary>
    /// Artificial flow alone proves nothing, since its penalty may be too low. A positive bound without costs does.
    /// </summary>
    private bool IsInfeasible(Domain domain)
    {
        master.SeekFeasibility(true);
        var proven = false;
        while (SolveMaster(Simplex.Primal) == LpStatus.Optimal && master.UsesArtificials())
        {
            var certificate = Certify(domain);
            proven = certificate.Bound > 0;
            var tolerance = Tolerances.Convergence * master.Value / master.Links.Length;
            if (proven || generator.Price(domain, certificate, potentials, cutPrices, tolerance) == 0)
                break;
        }

        master.SeekFeasibility(false);
        return proven;
    }
}
