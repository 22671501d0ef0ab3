using static System.FormattableString;

namespace NetDesign;

/// <summary>
/// The periods of a network. Each is an ordinary network with the same sites and links, which routes on its own. All that they
/// share is the <see cref="Purchases"/>: a link's capacity in a period is the sum of what has been bought on it so far.
/// </summary>
/// <remarks>
/// A <see cref="Design"/> of such a network has a level for each purchase and no <see cref="Design.Routes"/>. Its
/// <see cref="Design.Reroutes"/> hold the scenarios of one period after another, and there the first of each has all its routes.
/// </remarks>
internal sealed class Timeline
{
    /// <summary>A factor below this would make the last periods' costs vanish beside the first's.</summary>
    private const double LeastDiscount = 1e-9;

    private Timeline(Network whole)
    {
        Periods = [.. whole.Requirements.Periods];
        Discounts = [.. Periods.Select((_, period) => Math.Pow(1 + whole.Requirements.DiscountRate, -period))];
        if (Discounts[^1] < LeastDiscount)
            throw new InputException(Invariant($"a discount rate of {whole.Requirements.DiscountRate} leaves nothing of the last period's costs; 8% is 0.08"));
        Networks = [.. Periods.Select((_, period) => NetworkOf(whole, period))];
        Purchases = new Purchases(whole, this);
        Couplings = new Couplings(whole, this);
    }

    public Period[] Periods { get; }

    /// <summary>The factor on all costs of each period.</summary>
    public double[] Discounts { get; }

    /// <summary>Each period with its own demands and nothing bought yet. None has a budget, and only the last has minimums.</summary>
    public Network[] Networks { get; }

    public Purchases Purchases { get; }

    public Couplings Couplings { get; }

    /// <summary>Null for a network without periods.</summary>
    public static Timeline? Of(Network network)
    {
        Validate(network);
        return network.Requirements.Periods.Count == 0 ? null : new(network);
    }

    /// <summary>The design of these levels and of each period's routes.</summary>
    public static Design Join(int[] levels, IEnumerable<(Route[] Routes, Route[][]? Reroutes)> periods) =>
        new(levels, []) { Reroutes = [.. periods.SelectMany(period => (period.Reroutes ?? []).Skip(1).Prepend(period.Routes))] };

    /// <summary>One period's routes in a design, as a design of that period's network would hold them.</summary>
    public (Route[] Routes, Route[][]? Reroutes) RoutesOf(Design design, int period)
    {
        var count = Networks[0].Scenarios.Length;
        var own = design.Reroutes![(period * count)..((period + 1) * count)];
        return (own[0], count == 1 ? null : [[], .. own[1..]]);
    }

    private static void Validate(Network network)
    {
        var (periods, rate) = (network.Requirements.Periods, network.Requirements.DiscountRate);
        NetworkValidator.RequireQuantity(rate, "the network", "discount rate");
        if (rate > 0 && periods.Count == 0)
            throw new InputException("a discount rate needs periods: add --periods, or a column period to the demands");
        NetworkValidator.RequireDistinct(periods.Select(period => period.Name), "period");
        if (periods.Count > Limits.Periods)
            throw new InputException(Invariant($"{periods.Count:N0} periods are more than the limit of {Limits.Periods}"));
        if (periods.Count > 0 && NetworkValidator.SizeProblem(0, (long)periods.Count * network.Links.Count, 0) is { } problem)
            throw new InputException($"with each link counted once for each period, {problem}");
        foreach (var period in periods)
        {
            NetworkValidator.RequireQuantity(period.Scale, $"period '{period.Name}'", "scale");
            NetworkValidator.RequireQuantity(period.Budget ?? 0, $"period '{period.Name}'", "budget");
        }

        var names = periods.Select(period => period.Name).ToHashSet();
        if (network.Tables.SelectMany(table => table).FirstOrDefault(each => each.Period is { } name && !names.Contains(name)) is { } stray)
            throw new InputException($"commodity '{stray.Id}' is of period '{stray.Period}', which is not one of the periods");
    }

    private Network NetworkOf(Network whole, int index)
    {
        var (period, requirements) = (Periods[index], whole.Requirements);
        int[] rows = [.. Enumerable.Range(0, whole.Commodities.Count).Where(row => Counts(whole.Commodities[row]))];
        var links = whole.Links.Select(link => link with
        {
            MinCapacity = index == Periods.Length - 1 ? link.MinCapacity : 0,
            CommodityCosts = OfRows(link.CommodityCosts),
            CommodityLimits = OfRows(link.CommodityLimits),
            CommodityWeights = OfRows(link.CommodityWeights),
        });
        DemandTable[] more = [.. requirements.MoreDemands.Select(table => table with { Commodities = Own(table.Commodities) })];
        try
        {
            return new Network(
                whole.Nodes, links, Own(whole.Commodities), 0, requirements with { MoreDemands = more, Periods = [], DiscountRate = 0, Budget = null });
        }
        catch (InputException fault)
        {
            throw new InputException($"in period '{period.Name}', {fault.Message}");
        }

        bool Counts(Commodity commodity) => (commodity.Period ?? period.Name) == period.Name;

        Commodity[] Own(IEnumerable<Commodity> table) => [.. table.Where(Counts).Select(each => each.Times(period.Scale) with { Period = null })];

        double[]? OfRows(IReadOnlyList<double>? values) => values is null ? null : Array.ConvertAll(rows, row => values[row]);
    }
}
