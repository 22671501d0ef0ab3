using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Master;

/// <summary>Gives a master its first columns, and later those that the pricing function names.</summary>
internal sealed class ColumnGenerator(RestrictedMaster master, WorkMeter meter)
{
    /// <summary>With more columns than this, a master that holds them all would not fit into memory.</summary>
    private const double MostColumns = 3e7;

    private readonly FlowModel model = master.Model;
    private readonly LinkPricer pricer = new(master.Model);
    private readonly List<Bid> winners = [];
    private readonly List<(int Link, int Level)> violated = [];

    /// <summary>Adds the columns that the master's style keeps present. Returns false if it was cancelled part of the way.</summary>
    public bool AddPermanent()
    {
        var style = master.Style;
        var perLevel = style.AllFlowsPresent ? 1.0 + model.Flows.Length : 1;
        var columns = Enumerable.Range(0, model.Links.Length).Sum(link => perLevel * model.Stairs[link].Top * model.ArcsOf(link));
        if (style.AllLevelsPresent && columns > MostColumns)
            throw new InputException("the chosen method needs more than 30 million columns on this instance; use the default method");
        for (var link = 0; link < model.Links.Length; link++)
        {
            for (var level = 0; level <= (style.AllLevelsPresent ? model.Stairs[link].Top : 0); level++)
            {
                if (meter.IsCancelled)
                    return false;
                var block = master.AddLevel(link, level).Block;
                for (var arc = 2 * link; style.AllFlowsPresent && arc < 2 * link + model.ArcsOf(link); arc++)
                {
                    for (var flow = 0; flow < model.Flows.Length; flow++)
                        master.AddFlow(block, arc, flow);
                }
            }
        }

        return true;
    }

    /// <summary>
    /// Adds, for each link, the best level whose value is below the link's dual and that lacks a column, with the flows
    /// that its knapsack takes. Levels in use are completed too. Returns the number of new columns.
    /// </summary>
    public int Price(Domain domain, Certificate certificate, double[] potentials, CutPrices cuts, double tolerance)
    {
        // The engine's results end with the first change, so all of them are read first.
        FindViolated(domain, certificate, tolerance);
        var before = master.Lp.Engine.ColumnCount;
        var loaded = -1;
        foreach (var (link, level) in violated)
        {
            var block = master.AddLevel(link, level).Block;
            if (master.Style.AllFlowsPresent || block.CapacityRows.Length == 0)
                continue;
            if (loaded != link)
                pricer.Load(loaded = link, potentials, cuts, master.SeeksFeasibility ? 0 : 1);
            winners.Clear();
            pricer.AddWinners(model.Stairs[link].Capacity(level), winners);
            foreach (var (arc, flow, _, _) in winners)
                master.AddFlow(block, arc, flow);
        }

        meter.Add(0.002 * violated.Count * model.Flows.Length);
        return master.Lp.Engine.ColumnCount - before;
    }

    private void FindViolated(Domain domain, Certificate certificate, double tolerance)
    {
        violated.Clear();
        var duals = master.Lp.Engine.Duals;
        var values = master.Lp.Engine.Values;
        for (var link = 0; link < model.Links.Length; link++)
        {
            var threshold = duals[master.Links[link].ChoiceRow.Index] * master.CostScale - tolerance;
            var best = certificate.BestLevel(link);
            if (certificate.Value(link, best) >= threshold)
                continue;
            violated.Add((link, best));
            if (master.Style.Pooled)
                continue;
            foreach (var (level, column) in master.Links[link].Levels.OrderBy(present => present.Key))
            {
                var wanted = (master.Style.PriceAllLevels || values[column.Index] > 0) && domain.Allows(link, level);
                if (wanted && level != best && level <= certificate.Saturation(link) && certificate.Value(link, level) < threshold)
                    violated.Add((link, level));
            }
        }
    }
}
