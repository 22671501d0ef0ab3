using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Master;

/// <summary>How a master is formulated and grown.</summary>
internal sealed record MasterStyle
{
    /// <summary>
    /// All levels of a link share one block of flow columns: a far smaller LP, which needs cuts to be as strong.
    /// </summary>
    public bool Pooled { get; init; }

    public bool AllLevelsPresent { get; init; }

    public bool AllFlowsPresent { get; init; }

    /// <summary>Price columns for every violated level of a link, not only the best.</summary>
    public bool PriceAllLevels { get; init; }

    /// <summary>Add a linking inequality when it is violated, not together with its column.</summary>
    public bool LazyLinking { get; init; }
}

/// <summary>The flow columns that draw on some levels of a link, with a capacity row for each channel.</summary>
internal sealed class Block(int link, double scale, LpItem[] capacityRows)
{
    public int Link => link;

    /// <summary>The capacity rows are divided by this.</summary>
    public double Scale => scale;

    public LpItem[] CapacityRows => capacityRows;

    public List<LevelColumn> Levels { get; } = [];

    public Dictionary<(int Arc, int Flow), FlowColumn> Flows { get; } = [];
}

/// <summary>The share of a link that is at one level.</summary>
internal sealed class LevelColumn(int level, Block block) : LpItem
{
    public int Level => level;

    public Block Block => block;

    public bool IsAllowed { get; set; } = true;
}

/// <summary>The share of a flow that takes an arc.</summary>
internal sealed class FlowColumn(int arc, int flow) : LpItem
{
    public int Arc => arc;

    public int Flow => flow;

    public LpItem? LinkingRow { get; set; }
}

internal sealed class CutRow(Cut cut) : LpItem
{
    public Cut Cut => cut;

    public bool IsPermanent => cut.Definition.IsStated();
}

/// <summary>All that the master holds for one link.</summary>
internal sealed class MasterLink(LpItem choiceRow)
{
    /// <summary>The shares of the levels sum to one.</summary>
    public LpItem ChoiceRow => choiceRow;

    public List<Block> Blocks { get; } = [];

    public Dictionary<int, LevelColumn> Levels { get; } = [];

    public List<(CutRow Row, CutTerm Term)> Cuts { get; } = [];
}
