using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Master;

/// <summary>
/// The part of the 0-1 formulation that has been generated so far. With y the share of a level and x that of a flow:
/// <code>
/// conservation  x leaving a node - x entering it = the node's share of the supply
/// choice        sum of a link's y = 1
/// capacity      sum of amount * x is at most capacity * y
/// linking       x is at most y
/// </code>
/// Artificial arcs keep it feasible. Flow costs are reduced by a centre, a set of good potentials, which leaves the optimum
/// alone. The duals are then corrections to the centre, so a row that is absent or degenerate keeps a good potential.
/// </summary>
internal sealed class RestrictedMaster : IDisposable
{
    /// <summary>
    /// Costs are scaled to an optimum of about this, which puts simplex's absolute tolerances far below the gap's.
    /// </summary>
    private const double ScaledOptimum = 1e6;

    /// <summary>
    /// Simplex breaks down on scaled costs above this. A dearer column is given this cost, which is enough to keep it
    /// out, or else shows in the value, so that the scale follows.
    /// </summary>
    private const double MostScaledCost = 1e12;

    /// <summary>The scale follows an optimum that is off by more than this factor.</summary>
    private const double ScaleRange = 1e3;

    /// <summary>A smaller share of a flow on an artificial arc is the rounding of a basis.</summary>
    private const double LeastArtificial = Tolerances.Simplex / 1e3;

    private readonly double[] centre;
    private readonly LpItem?[] conservationRows;
    private readonly List<LpItem> artificials = [];
    private readonly LpItem cutSlack;
    private readonly double centreValue;
    private double costScale;
    private double penalty;
    private double dearest;

    /// <param name="model">The instance.</param>
    /// <param name="style">How to formulate it.</param>
    /// <param name="centre">Potentials near the optimal ones, or zeros.</param>
    /// <param name="typicalCost">The optimum's order of magnitude.</param>
    public RestrictedMaster(FlowModel model, MasterStyle style, double[] centre, double typicalCost)
    {
        (Model, Style, this.centre) = (model, style, centre);
        Lp = new KeyedLp();
        (costScale, penalty) = (typicalCost / ScaledOptimum, typicalCost);
        conservationRows = new LpItem?[model.PotentialCount];
        Links = [.. model.Links.Select(_ => new MasterLink(Lp.AddRow(new LpItem(), 1, 1)))];
        centreValue = model.Problem.ConstantCost;
        for (var flow = 0; flow < model.Flows.Length; flow++)
        {
            var origin = model.Flows[flow].Origin * model.Stride + flow;
            conservationRows[origin] = Lp.AddRow(new LpItem(), 1, 1);
            foreach (var (node, amount) in model.Flows[flow].Sinks)
            {
                var (sink, share) = (node * model.Stride + flow, amount / model.Amounts[flow]);
                conservationRows[sink] = Lp.AddRow(new LpItem(), -share, -share);
                centreValue += amount * (centre[origin] - centre[sink]);
                Lp.Put(conservationRows[origin], share);
                Lp.Put(conservationRows[sink], -share);
                AddArtificial();
            }
        }

        cutSlack = AddArtificial();
    }

    public FlowModel Model { get; }

    public MasterStyle Style { get; }

    public KeyedLp Lp { get; }

    public MasterLink[] Links { get; }

    public List<CutRow> CutRows { get; } = [];

    public IReadOnlyList<LpItem> Artificials => artificials;

    /// <summary>While set, only artificial flow has a cost.</summary>
    public bool SeeksFeasibility { get; private set; }

    /// <summary>The value of the last solve. It is no bound, because columns are missing.</summary>
    public double Value => Lp.Engine.Objective * costScale + (SeeksFeasibility ? 0 : centreValue);

    /// <summary>What one unit of the LP's objective or duals is worth.</summary>
    public double CostScale => costScale;

    /// <summary>Whether some column's cost is too large for the scale, so that the value may be too low.</summary>
    public bool CapsCosts => dearest > MostScaledCost * costScale;

    public LevelColumn AddLevel(int link, int level)
    {
        var own = Links[link];
        if (own.Levels.TryGetValue(level, out var present))
            return present;
        var block = Style.Pooled && own.Blocks.Count > 0 ? own.Blocks[0] : AddBlock(link, level);
        Lp.Put(own.ChoiceRow, 1);
        foreach (var row in block.CapacityRows)
            Lp.Put(row, -UsableCapacity(link, level) / block.Scale);
        foreach (var flow in block.Flows.Values)
            Lp.Put(flow.LinkingRow, -LinkedShare(link, level, flow.Flow));
        foreach (var (row, term) in own.Cuts)
            Lp.Put(row, term.LevelCoefficient(level));
        var column = AddColumn(new LevelColumn(level, block) { Cost = Model.Stairs[link].Cost(level) }, 1);
        block.Levels.Add(column);
        return own.Levels[level] = column;
    }

    /// <summary>Adds a flow's column to a block, and returns false if it is there already or could carry nothing.</summary>
    public bool AddFlow(Block block, int arc, int flow)
    {
        var (link, amount) = (block.Link, Model.Amounts[flow]);
        if (block.CapacityRows.Length == 0 || Model.Uppers[link][flow] == 0 || block.Flows.ContainsKey((arc, flow)))
            return false;
        var (tail, head) = (Model.Tail(arc) * Model.Stride + flow, Model.Head(arc) * Model.Stride + flow);
        var (leaving, entering) = (ConservationRow(tail), ConservationRow(head));
        Lp.Put(leaving, 1);
        Lp.Put(entering, -1);
        Lp.Put(block.CapacityRows[Model.ChannelOf(arc)], amount / block.Scale);
        foreach (var (row, term) in Links[link].Cuts)
            Lp.Put(row, amount * row.Cut.FlowCoefficient(term, arc, flow));
        var cost = amount * (Model.UnitCost(link, flow) - centre[tail] + centre[head]);
        var column =
            block.Flows[(arc, flow)] = AddColumn(new FlowColumn(arc, flow) { Cost = cost }, Model.Uppers[link][flow] / amount);
        if (!Style.LazyLinking)
            AddLinkingRow(block, column);
        return true;
    }

    public void AddLinkingRow(Block block, FlowColumn column)
    {
        Lp.Put(column, 1);
        foreach (var level in block.Levels)
            Lp.Put(level, -LinkedShare(block.Link, level.Level, column.Flow));
        column.LinkingRow = Lp.AddRow(new LpItem(), double.NegativeInfinity, 0);
    }

    public void AddCut(Cut cut)
    {
        Lp.Put(cutSlack, 1);
        foreach (var term in cut.Terms)
        {
            foreach (var level in Links[term.Link].Levels.Values)
                Lp.Put(level, term.LevelCoefficient(level.Level));
            foreach (var flow in term.FlowCoefficient == 0 ? [] : Links[term.Link].Blocks.SelectMany(block => block.Flows.Values))
                Lp.Put(flow, Model.Amounts[flow.Flow] * cut.FlowCoefficient(term, flow.Arc, flow.Flow));
        }

        var row = Lp.AddRow(new CutRow(cut), cut.RightSide, double.PositiveInfinity);
        CutRows.Add(row);
        foreach (var term in cut.Terms)
            Links[term.Link].Cuts.Add((row, term));
    }

    /// <summary>The most of a flow, as a share, that a link carries at a level.</summary>
    public double LinkedShare(int link, int level, int flow) =>
        Math.Min(Model.Uppers[link][flow], Style.Pooled ? Model.Stairs[link].Capacity(
            level) : double.MaxValue) / Model.Amounts[flow];

    /// <summary>Closes the levels that a domain excludes, and makes sure that each link has one that it allows.</summary>
    public void SetDomain(Domain domain)
    {
        for (var link = 0; link < Links.Length; link++)
        {
            AddLevel(link, domain.Lowest(link));
            if (Style.Pooled)
                AddLevel(link, domain.Highest(link));
            foreach (var column in Links[link].Levels.Values)
            {
                if (column.IsAllowed == domain.Allows(link, column.Level))
                    continue;
                column.IsAllowed = !column.IsAllowed;
                Lp.Engine.SetColumnBounds(column.Index, 0, column.IsAllowed ? 1 : 0);
            }
        }
    }

    /// <summary>Reads the duals of the last solve as potentials and cut prices.</summary>
    public void ReadPrices(double[] potentials, CutPrices cuts)
    {
        var duals = Lp.Engine.Duals;
        for (var start = 0; start < potentials.Length; start += Model.Stride)
        {
            for (var flow = 0; flow < Model.Flows.Length; flow++)
            {
                var correction = conservationRows[start + flow] is { } row
                    ? duals[row.Index] * costScale / Model.Amounts[flow]
                    : 0;
                potentials[start + flow] = correction + (SeeksFeasibility ? 0 : centre[start + flow]);
            }
        }

        cuts.Clear();
        foreach (var row in CutRows)
            cuts.Add(row.Cut, duals[row.Index] * costScale);
    }

    public bool UsesArtificials()
    {
        var values = Lp.Engine.Values;
        foreach (var column in artificials)
        {
            if (values[column.Index] > LeastArtificial)
                return true;
        }

        return false;
    }

    public void SeekFeasibility(bool seek)
    {
        SeeksFeasibility = seek;
        UpdateCosts();
    }

    /// <summary>
    /// Makes artificial flow dearer, and coarsens the scale if the penalty would not fit into it. Returns false once even the
    /// least artificial flow costs more than any design.
    /// </summary>
    public bool RaisePenalty()
    {
        if (penalty * LeastArtificial > Model.CostCeiling())
            return false;
        penalty *= 100;
        costScale = Math.Max(costScale, penalty / MostScaledCost);
        UpdateCosts();
        return true;
    }

    /// <summary>
    /// Scales the costs anew if the last solve's value is far from the one they were scaled for, and says whether it did.
    /// </summary>
    public bool FollowValue()
    {
        var value = Math.Abs(Value - Model.Problem.ConstantCost);
        if (value == 0 || value / costScale is > ScaledOptimum / ScaleRange and < ScaledOptimum * ScaleRange)
            return false;
        costScale = value / ScaledOptimum;
        penalty = Math.Clamp(penalty, value, MostScaledCost * costScale);
        UpdateCosts();
        return true;
    }

    public void Dispose() => Lp.Dispose();

    private double UsableCapacity(int link, int level) =>
        Math.Min(Model.Stairs[link].Capacity(level), Model.Problem.TotalDemand);

    private LpItem ConservationRow(int potential) => conservationRows[potential] ??= Lp.AddRow(new LpItem(), 0, 0);

    private Block AddBlock(int link, int level)
    {
        var scale = UsableCapacity(link, Style.Pooled ? Math.Min(1, Model.Stairs[link].Top) : level);
        var rows = new LpItem[scale > 0 ? Model.ChannelsOf(link) : 0];
        for (var channel = 0; channel < rows.Length; channel++)
            rows[channel] = Lp.AddRow(new LpItem(), double.NegativeInfinity, 0);
        Links[link].Blocks.Add(new Block(link, scale, rows));
        return Links[link].Blocks[^1];
    }

    private LpItem AddArtificial()
    {
        artificials.Add(AddColumn(new LpItem(), double.PositiveInfinity));
        return artificials[^1];
    }

    private T AddColumn<T>(T column, double upper)
        where T : LpItem
    {
        dearest = Math.Max(dearest, Math.Abs(column.Cost));
        return Lp.AddColumn(column, ScaledCost(column), upper);
    }

    private double ScaledCost(LpItem column) => column is LevelColumn or FlowColumn
        ? SeeksFeasibility ? 0 : Math.Clamp(column.Cost / costScale, -MostScaledCost, MostScaledCost)
        : SeeksFeasibility ? ScaledOptimum : penalty / costScale;

    private void UpdateCosts()
    {
        foreach (var column in Lp.Columns)
            Lp.Engine.SetCost(column.Index, ScaledCost(column));
    }
}
