using NetDesign.Formats.Text;

namespace NetDesign;

public sealed partial class NetworkBuilder
{
    private readonly List<Period> periods = [];
    private readonly NameIndex periodNames = new("period");

    /// <inheritdoc cref="Requirements.DiscountRate"/>
    public double DiscountRate { get; set; }

    /// <summary>Adds a period after those added so far.</summary>
    /// <param name="name">A name that no period has yet.</param>
    /// <param name="scale">A factor on all demands of this period.</param>
    /// <param name="budget">The most to spend on modules and setup in it; null for no limit.</param>
    public NetworkBuilder AddPeriod(string name, double scale = 1, double? budget = null)
    {
        periodNames.Add(name);
        periods.Add(new Period(name) { Scale = scale, Budget = budget });
        return this;
    }

    /// <summary>Makes a commodity count in one period alone.</summary>
    /// <param name="commodity">The id of a commodity of the table that is being filled.</param>
    /// <param name="period">The name of a known period.</param>
    public NetworkBuilder SetPeriod(string commodity, string period)
    {
        var (table, ids) = laterTable ?? (commodities, commodityIds);
        table[ids[commodity]] = table[ids[commodity]] with { Period = periods[periodNames[period]].Name };
        return this;
    }
}
