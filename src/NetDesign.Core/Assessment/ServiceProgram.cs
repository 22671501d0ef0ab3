using NetDesign.Lp;

namespace NetDesign.Assessment;

/// <summary>
/// Serves as much demand as the capacities allow: maximise the sum of value times flow over paths, within every quota.
/// Paths are generated as the quotas' prices ask for them.
/// </summary>
/// <remarks>
/// A row is divided by its quota and a column counts in its path's width, so that no coefficient is above 1 whatever the units.
/// </remarks>
internal sealed class ServiceProgram : IDisposable
{
    /// <summary>The share of a quota, or of a value, that the LP may be off by.</summary>
    public const double Precision = 1e-10;

    /// <summary>The share of a path's width below which the LP's flow on it is only rounding.</summary>
    private const double Noise = 1e-14;

    /// <summary>
    /// What a whole quota, and a whole commodity's value, count as in the LP. Clp leaves values 1e-12 off their bounds, which
    /// beside 1 would be more than the checker allows.
    /// </summary>
    private const double Whole = 4096;

    private readonly Loading loading;
    private readonly CancellationToken cancellation;
    private readonly ILinearProgram program = LinearProgram.Create(scale: false, Whole * Precision);
    private readonly Dictionary<Quota, int> rows = [];
    private readonly Dictionary<LoadedPath, int> columns = [];
    private readonly Shipper[] shippers;

    /// <summary>The rows that keep a shipper from carrying less than it did.</summary>
    private readonly Dictionary<Shipper, int> floors = [];

    private ServiceProgram(Loading loading, Shipper[] shippers, CancellationToken cancellation) =>
        (this.loading, this.shippers, this.cancellation) = (loading, shippers, cancellation);

    /// <summary>
    /// Reroutes a loading so that the least demand is unserved. If some is, the quotas that hold it back have a price.
    /// Demand that may go unserved is left out.
    /// </summary>
    /// <exception cref="ArithmeticException">The LP engine gave up.</exception>
    public static void Serve(Loading loading, CancellationToken cancellation)
    {
        Fill(loading, cancellation);
        foreach (var shipper in loading.Required)
            shipper.IsCutOff = shipper.Paths.Count == 0 && IsCutOff(loading, shipper);
        if (loading.Required.All(shipper => shipper.Missing == 0 || shipper.IsCutOff))
            return;
        using var service = new ServiceProgram(loading, loading.Required, cancellation);
        service.Run();
    }

    /// <summary>
    /// Adds the most that fits of the demand that may go unserved. The other demands may move, but each carries as much as before.
    /// </summary>
    /// <exception cref="ArithmeticException">The LP engine gave up.</exception>
    public static void ServeOptional(Loading loading, CancellationToken cancellation)
    {
        using var service = new ServiceProgram(loading, loading.Shippers, cancellation);
        foreach (var shipper in loading.Required.Where(shipper => shipper.Carried > 0))
        {
            var share = Math.Min(1, shipper.Carried / shipper.Commodity.Amount);
            service.floors[shipper] = service.program.AddRow(Whole * share, double.PositiveInfinity, [], []);
        }

        // As in the first round of Run, a small demand must not be lost in the rounding of a large one.
        service.Optimise(shipper => shipper.IsOptional ? 1 / shipper.Commodity.Amount : 0);
        if (loading.Shippers.All(shipper => shipper.IsNearlyServed || !shipper.IsOptional))
            return;
        var largest = loading.Shippers.Where(shipper => shipper.IsOptional).Max(shipper => shipper.Commodity.Amount);
        service.Optimise(shipper => shipper.IsOptional ? 1 / largest : 0);
    }

    public void Dispose() => program.Dispose();

    /// <summary>Where flow is free, the fewest links leave the most room for others.</summary>
    private static void Fill(Loading loading, CancellationToken cancellation) =>
        loading.Fill(loading.Required, (shipper, arc, _) => loading.UnitCost(shipper, arc) + 1e-9, cancellation);

    private static double CostOf(LoadedPath path, Func<Shipper, double> valueOf) => -Whole * valueOf(path.Shipper) * path.Width;

    private static bool IsCutOff(Loading loading, Shipper shipper) => shipper.Origins.All(origin =>
    {
        var paths = loading.Search(origin.Node, shipper, _ => 0);
        return shipper.Destinations.All(destination => double.IsInfinity(paths.DistanceTo(destination.Node)));
    });

    private void Run()
    {
        // Whether everything fits is asked with each commodity worth the same, since in units a small one would be lost
        // in the rounding of a large one.
        Optimise(shipper => 1 / shipper.Commodity.Amount);
        var unserved = loading.Unserved;
        if (loading.IsNearlyServed)
            return;
        var flows = loading.Paths.ToDictionary(path => path, path => path.Flow);
        var prices = rows.Keys.ToDictionary(quota => quota, quota => quota.Price);

        var largest = loading.Required.Max(shipper => shipper.Commodity.Amount);
        Optimise(_ => 1 / largest);
        if (loading.Unserved > unserved)
            loading.Assign(flows);
        if (rows.Keys.Any(quota => quota.Link >= 0 && quota.Price > 0))
            return;
        foreach (var (quota, price) in prices)
            quota.Price = price;
    }

    private void Optimise(Func<Shipper, double> valueOf)
    {
        foreach (var path in shippers.SelectMany(shipper => shipper.Paths))
            program.SetCost(ColumnOf(path, valueOf), CostOf(path, valueOf));
        do
        {
            if (columns.Count == 0)
                continue;
            var status = program.Solve(Simplex.Primal, int.MaxValue, cancellation);
            cancellation.ThrowIfCancellationRequested();
            if (status != LpStatus.Optimal)
                throw new ArithmeticException($"the LP that routes scenario '{loading.Scenario.Name}' ended as {status}");
            foreach (var (quota, row) in rows)
                quota.Price = -program.Duals[row] / Whole is > Precision and var price ? price / quota.Size : 0;
        }
        while (AddPaths(valueOf));

        loading.Assign(columns.ToDictionary(
            each => each.Key, each =>
                program.Values[each.Value] / Whole is > Noise and var share ? share * each.Key.Width : 0));
        Fill(loading, cancellation);
    }

    /// <summary>Adds each path whose unit is worth more than the prices of the quotas that it takes.</summary>
    private bool AddPaths(Func<Shipper, double> valueOf)
    {
        var found = new List<LoadedPath>();
        var searches = shippers
            .SelectMany(shipper => shipper.Origins, (shipper, origin) => (Shipper: shipper, Origin: origin))
            .GroupBy(each => (each.Origin.Node, Rules: loading.RulesOf(each.Shipper)));
        foreach (var search in searches)
        {
            cancellation.ThrowIfCancellationRequested();
            var first = search.First().Shipper;
            var paths = loading.Search(search.Key.Node, first, arc => PriceOf(arc, first));
            foreach (var (shipper, origin) in search)
            {
                var value = valueOf(shipper) + FloorPrice(shipper);
                foreach (var end in shipper.Destinations)
                {
                    var atEnds = origin.Quota.Price + (end.Quota == origin.Quota ? 0 : end.Quota.Price);
                    if (atEnds + shipper.Commodity.Weight * paths.DistanceTo(end.Node) < value * (1 - Precision))
                        found.Add(loading.PathOf(shipper, origin.Node, paths.PathTo(end.Node)));
                }
            }
        }

        var before = columns.Count;
        found.ForEach(path => ColumnOf(path, valueOf));
        return columns.Count > before;
    }

    /// <summary>What a unit of a shipper's is worth because it helps to reach the shipper's floor.</summary>
    private double FloorPrice(Shipper shipper) =>
        floors.TryGetValue(shipper, out var row) ? program.Duals[row] / (Whole * shipper.Commodity.Amount) : 0;

    /// <summary>The price of a unit of capacity on an arc, with that of one commodity's own limit there.</summary>
    private double PriceOf(int arc, Shipper owner) =>
        loading.CapacityOf(arc).Price * (loading.CapacityOf(arc).TakenBy(owner) / owner.Commodity.Weight)
            + (owner.Limits.GetValueOrDefault(arc)?.Price ?? 0) / owner.Commodity.Weight;

    private int ColumnOf(LoadedPath path, Func<Shipper, double> valueOf)
    {
        if (columns.TryGetValue(path, out var column))
            return column;
        var width = path.Width;
        var indices = Array.ConvertAll(path.Quotas, RowOf);
        var coefficients = Array.ConvertAll(path.Quotas, quota => width * quota.TakenBy(path.Shipper) / quota.Size);
        if (floors.TryGetValue(path.Shipper, out var floor))
            (indices, coefficients) = ([.. indices, floor], [.. coefficients, width / path.Shipper.Commodity.Amount]);
        return columns[path] = program.AddColumn(CostOf(path, valueOf), 0, double.PositiveInfinity, indices, coefficients);
    }

    private int RowOf(Quota quota) =>
        rows.TryGetValue(quota, out var row) ? row : rows[quota] = program.AddRow(double.NegativeInfinity, Whole, [], []);
}
