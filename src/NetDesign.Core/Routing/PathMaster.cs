using NetDesign.Lp;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace NetDesign.Routing;

/// <summary>
/// The routing LP over the known paths. A column moves flow from a commodity's key path to another, so a commodity with
/// one path is not in the LP at all, and a resource has a row only once it was overloaded.
/// Every coefficient is 1 or -1, unless links have weights.
/// Simplex resolves flows down to 1e-13 of all demand. For finer ones the LP zooms in: it takes its last solution as the base,
/// and solves for the correction in a far smaller unit.
/// </summary>
internal sealed class PathMaster(PathFinder finder, double totalDemand) : IDisposable
{
    /// <summary>Solves after which an unused path or row leaves the LP.</summary>
    private const int PathLife = 6, RowLife = 24;

    /// <summary>
    /// A zoom divides the unit by this. A correction may be this many of the new units, and is then still small.
    /// </summary>
    private const double Magnification = 1 << 24;

    private readonly ILinearProgram lp = LinearProgram.Create(scale: false);
    private readonly List<int> indices = [];
    private readonly List<double> coefficients = [];

    /// <summary>The LP's unit of flow. It puts the LP's tolerance at 1e-13 of all demand, a little above rounding.</summary>
    private readonly double wholeUnit = totalDemand > 0 ? Math.ScaleB(1, Math.ILogB(totalDemand) - 20) : 1;

    private int clock;
    private double zoom = 1;

    public long Work { get; private set; }

    /// <summary>A flow that the LP cannot tell from none.</summary>
    public double Noise => Tolerances.Simplex * Unit;

    /// <summary>How many times the LP is zoomed in.</summary>
    public int Zooms { get; private set; }

    private double Unit => wholeUnit / zoom;

    /// <summary>
    /// The share by which the LP may pass each capacity. The rounding of large flows must not land on a small link, so a zoom
    /// lets the large links take it. The checker's tolerance is drawn on only if that was not enough.
    /// </summary>
    private double Allowance => Zooms switch { 0 => 0, 1 => 4 * Tolerances.Roundoff, _ => Tolerances.Feasibility / 2 };

    /// <summary>Makes <paramref name="path"/> the only one of a commodity that has no column.</summary>
    public void SetKey(Shipment shipment, FlowPath path)
    {
        shipment.Paths.Clear();
        shipment.Paths.Add(path);
        (path.Flow, path.Base, path.Column, path.LastUsed) = (shipment.Amount, shipment.Amount, -1, clock);
    }

    public void Add(Shipment shipment, FlowPath path)
    {
        var key = shipment.Paths[0];
        if (shipment.Row < 0 && shipment.Paths.Count == 2)
            shipment.Row = lp.AddRow(double.NegativeInfinity, InUnits(key.Base), [shipment.Paths[1].Column], [1]);
        ClearEntries();
        AddEntry(shipment.Row, 1);
        for (var index = 0; index < path.Resources.Length; index++)
            AddEntry(path.Resources[index].Row, key.Uses(path.Resources[index]) > 0 ? 0 : path.WeightAt(index));
        for (var index = 0; index < key.Resources.Length; index++)
            AddEntry(key.Resources[index].Row, path.Uses(key.Resources[index]) - key.WeightAt(index));
        path.Column = lp.AddColumn(path.Cost - key.Cost, 0, InUnits(key.Base), AsSpan(indices), AsSpan(coefficients));
        (path.Flow, path.Base, path.LastUsed) = (0, 0, clock);
        shipment.Paths.Add(path);
    }

    /// <summary>Brings the LP up to date with the finder's capacities, costs and penalty, and with the key paths.</summary>
    public void Refresh()
    {
        // Zoomed in, the base is the last solution, whose loads are known more precisely than a plain sum gives them.
        foreach (var resource in finder.Resources)
            resource.BaseLoad = Zooms > 0 ? resource.Load : 0;
        foreach (var shipment in finder.Shipments)
        {
            var key = shipment.Paths[0];
            for (var index = 0; Zooms == 0 && index < key.Resources.Length; index++)
                key.Resources[index].BaseLoad += shipment.Amount * key.WeightAt(index);
            foreach (var path in AsSpan(shipment.Paths)[1..])
                lp.SetCost(path.Column, path.Cost - key.Cost);
        }

        foreach (var resource in finder.Resources)
        {
            if (resource.Row < 0)
                continue;
            lp.SetRowBounds(resource.Row, double.NegativeInfinity, Room(resource));
            lp.SetCost(resource.OverflowColumn, finder.Penalty * resource.Reluctance);
        }
    }

    /// <summary>
    /// Makes the paths' flows the base, in a smaller unit. Their loads must have been measured, and a refresh must
    /// follow.
    /// </summary>
    public void ZoomIn()
    {
        (Zooms, zoom) = (Zooms + 1, zoom * Magnification);
        Rebase((_, path) => path.Flow);
    }

    public void ZoomOut()
    {
        if (Zooms == 0)
            return;
        (Zooms, zoom) = (0, 1);
        Rebase((shipment, path) => path == shipment.Paths[0] ? shipment.Amount : 0);
    }

    /// <summary>Sums the paths' flows into the resources' loads.</summary>
    public void MeasureLoads()
    {
        foreach (var resource in finder.Resources)
            resource.ClearLoad();
        foreach (var shipment in finder.Shipments)
        {
            foreach (var path in shipment.Paths)
            {
                if (path.Flow > 0)
                    path.AddLoad(path.Flow);
            }
        }
    }

    /// <summary>Gives a row to each open resource that is overloaded, and says whether there was one.</summary>
    public bool AddViolatedRows()
    {
        MeasureLoads();
        var rows = lp.RowCount;
        foreach (var resource in finder.Resources)
        {
            if (resource.Row < 0 && resource.Capacity > 0 && resource.Load > resource.Capacity)
                AddRow(resource);
        }

        return lp.RowCount > rows;
    }

    /// <summary>Solves the LP, and on success sets the paths' flows and the resources' prices.</summary>
    public LpStatus Solve(Simplex simplex, CancellationToken cancellation)
    {
        var status = lp.Solve(simplex, int.MaxValue, cancellation);
        var size = lp.RowCount + lp.ColumnCount;
        Work += 40 + size / 4 + lp.Iterations * (4L + size / 40);
        if (status != LpStatus.Optimal)
            return status;
        var values = lp.Values;
        foreach (var shipment in finder.Shipments)
        {
            var moved = 0.0;
            foreach (var path in AsSpan(shipment.Paths)[1..])
                (path.Flow, moved) = (path.Base + Unit * values[path.Column], moved + Unit * values[path.Column]);
            shipment.Paths[0].Flow = shipment.Paths[0].Base - moved;
        }

        var duals = lp.Duals;
        foreach (var resource in finder.Resources)
            resource.Price = resource.Row >= 0 && double.IsFinite(Room(resource)) ? Math.Max(0, -duals[resource.Row]) : 0;
        return status;
    }

    /// <summary>Notes what the last solution used, and every few calls drops what has long been idle.</summary>
    public void Age()
    {
        clock++;
        foreach (var resource in finder.Resources)
            resource.LastUsed = resource.Price > 0 ? clock : resource.LastUsed;
        foreach (var shipment in finder.Shipments)
        {
            foreach (var path in shipment.Paths)
                path.LastUsed = path.Flow > Noise ? clock : path.LastUsed;
        }

        if (clock % (PathLife / 2) == 0)
            Purge(clock - PathLife, clock - RowLife);
    }

    /// <summary>Empties the LP, leaving each commodity the path that carried most of it.</summary>
    public void Reset()
    {
        ZoomOut();
        Purge(int.MaxValue, int.MaxValue);
    }

    public void Dispose() => lp.Dispose();

    /// <summary>A closed link needs no row: its paths pay the penalty themselves.</summary>
    private double Room(Resource resource) =>
        resource.Capacity > 0 ? InUnits(resource.Capacity * (1 + Allowance) - resource.BaseLoad) : double.PositiveInfinity;

    private double InUnits(double flow) => Zooms == 0 ? flow / Unit : Math.Min(flow / Unit, Magnification);

    private void Rebase(Func<Shipment, FlowPath, double> baseOf)
    {
        foreach (var shipment in finder.Shipments)
        {
            shipment.Paths.ForEach(path => path.Base = baseOf(shipment, path));
            var spare = InUnits(shipment.Paths[0].Base);
            foreach (var path in AsSpan(shipment.Paths)[1..])
                lp.SetColumnBounds(path.Column, -InUnits(path.Base), shipment.Row < 0 ? spare : InUnits(shipment.Amount));
            if (shipment.Row >= 0)
                lp.SetRowBounds(shipment.Row, double.NegativeInfinity, spare);
        }
    }

    private void AddRow(Resource resource)
    {
        ClearEntries();
        foreach (var shipment in finder.Shipments)
        {
            foreach (var path in AsSpan(shipment.Paths)[1..])
                AddEntry(path.Column, path.Uses(resource) - shipment.Paths[0].Uses(resource));
        }

        resource.Row = lp.AddRow(double.NegativeInfinity, Room(resource), AsSpan(indices), AsSpan(coefficients));
        resource.OverflowColumn =
            lp.AddColumn(finder.Penalty * resource.Reluctance, 0, double.PositiveInfinity, [resource.Row], [-1]);
        resource.LastUsed = clock;
        Work += (finder.Shipments.Length + 4 * lp.ColumnCount) / 300;
    }

    private void Purge(int oldestPath, int oldestRow)
    {
        List<int> rows = [], columns = [];
        foreach (var shipment in finder.Shipments.Where(shipment => shipment.Paths.Count > 1))
        {
            var paths = shipment.Paths;
            var key = paths[0];
            var settled = paths.Count(path => path.LastUsed >= oldestPath) <= 1;
            columns.AddRange(
                paths.Where(path => path != key && (settled || path.LastUsed < oldestPath)).Select(path => path.Column));
            if (settled)
                SetKey(shipment, paths.MaxBy(path => path.Flow)!);
            else
                paths.RemoveAll(path => path != key && path.LastUsed < oldestPath);
            if (shipment.Row >= 0 && paths.Count <= 2)
            {
                rows.Add(shipment.Row);
                shipment.Row = -1;
            }
        }

        foreach (var resource in finder.Resources.Where(resource => resource.Row >= 0 && resource.LastUsed < oldestRow))
        {
            rows.Add(resource.Row);
            columns.Add(resource.OverflowColumn);
            (resource.Row, resource.OverflowColumn, resource.Price) = (-1, -1, 0);
        }

        rows.Sort();
        columns.Sort();
        lp.Remove(AsSpan(rows), AsSpan(columns));
        foreach (var resource in finder.Resources)
            (resource.Row, resource.OverflowColumn) = (Shifted(resource.Row, rows), Shifted(resource.OverflowColumn, columns));
        foreach (var shipment in finder.Shipments)
        {
            shipment.Row = Shifted(shipment.Row, rows);
            foreach (var path in shipment.Paths)
                path.Column = Shifted(path.Column, columns);
        }

        static int Shifted(int index, List<int> removed) => index < 0 ? index : index - ~removed.BinarySearch(index);
    }

    private void ClearEntries()
    {
        indices.Clear();
        coefficients.Clear();
    }

    private void AddEntry(int index, double coefficient)
    {
        if (index < 0 || coefficient == 0)
            return;
        indices.Add(index);
        coefficients.Add(coefficient);
    }
}
