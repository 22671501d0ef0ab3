namespace NetDesign;

/// <summary>The largest instance that is accepted. Readers check these before they allocate.</summary>
internal static class Limits
{
    /// <summary>Bytes of an input file, after any decompression.</summary>
    public const int FileBytes = 256 << 20;

    public const int Nodes = 10_000;
    public const int Links = 200_000;
    public const int Commodities = 1_000_000;

    /// <summary>Bounds the work of one pricing pass, and the tables of commodity-dependent costs.</summary>
    public const long LinksTimesCommodities = 100_000_000;

    /// <summary>Bounds the size of one set of potentials.</summary>
    public const long NodesTimesCommodities = 25_000_000;

    /// <summary>Demand tables times failures, the intact network counted as one.</summary>
    public const int Scenarios = 20_000;

    /// <summary>
    /// Bounds the work of routing a design in all scenarios. It admits 500 sites with 2,100 links and 20,000 demands, where
    /// any link or site may fail.
    /// </summary>
    public const long ScenariosTimesLinksTimesCommodities = 120_000_000_000;

    public const int Periods = 100;

    /// <summary>Levels of all purchases together where there are periods.</summary>
    public const long LevelsInPeriods = 20_000_000;

    public const int ModuleTypes = 1_000;

    /// <summary>Levels of one link, up to the one that carries all demand. The sum of two levels' numbers fits an int.</summary>
    public const int Levels = 1_000_000_000;

    /// <summary>Levels of one link that are stored, because no formula gives them.</summary>
    public const int ListedLevels = 1_000_000;

    /// <summary>Module mixes examined for the stored levels of a whole network.</summary>
    public const int ModuleMixes = 10_000_000;

    /// <summary>Any cost, capacity or amount. Products of two must stay far inside double precision's range.</summary>
    public const double Magnitude = 1e15;

    /// <summary>The least positive amount of a commodity. The ascent divides by amounts in single precision.</summary>
    public const double SmallestAmount = 1e-15;
}
