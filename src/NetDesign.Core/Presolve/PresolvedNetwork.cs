namespace NetDesign.Presolve;

/// <summary>A network, the simpler one that the search works on, and the stack of reductions between them.</summary>
internal sealed class PresolvedNetwork
{
    private const double WidestAmounts = 1e11, WidestUnitCosts = 1e6, WidestLeverage = 1e7;

    /// <summary>In the order in which they are tried, once each. One comes twice, because blocks make new pairs.</summary>
    private static readonly IPresolveRule[] Rules =
    [
        new PlainCommodities(),
        new UselessLinks(), new DominatedLinks(), new RepeatedPairs(), new SymmetricNetwork(), new Blocks(), new RepeatedPairs(),
    ];

    private readonly List<(string Rule, IReduction Step)> stack = [];

    /// <summary>The network as it is.</summary>
    public PresolvedNetwork(Network original) => Original = original;

    public Network Original { get; }

    public Network Reduced => stack.Count == 0 ? Original : stack[^1].Step.Reduced;

    /// <summary>The rules that were applied, for <see cref="Replay"/>.</summary>
    public string[] Steps => [.. stack.Select(entry => entry.Rule)];

    /// <summary>What was removed, in one sentence; null if nothing was.</summary>
    public string? Summary =>
        stack.Select(entry => entry.Step.Summary).Where(summary => summary != "").ToArray() is [_, ..] parts
        ? $"{string.Join("; ", parts)}. Left: {Wording.Count(Reduced.Nodes.Count, "node")}, "
            + $"{Wording.Count(Reduced.Links.Count, "link")} and {Wording.Count(Reduced.Commodities.Count, "demand")}."
        : null;

    /// <summary>Applies every rule whose conditions hold, until it <paramref name="isLate"/>.</summary>
    public static PresolvedNetwork Of(Network original, Func<bool>? isLate = null)
    {
        var presolved = Least(original);
        var rules = original.Timeline is null && isLate?.Invoke() != true && SumsKeepTheirDigits(presolved.Reduced) ? Rules : [];
        foreach (var rule in rules.TakeWhile(_ => isLate?.Invoke() != true))
            presolved.TryApply(rule);
        return presolved;
    }

    /// <summary>Takes only the step without which the search could not work on a network.</summary>
    public static PresolvedNetwork Least(Network original)
    {
        var presolved = new PresolvedNetwork(original);
        presolved.TryApply(new PlainCommodities());
        return presolved;
    }

    /// <summary>Applies the steps of an earlier run. Null if one of them is unknown or does not apply.</summary>
    public static PresolvedNetwork? Replay(Network original, IEnumerable<string> steps)
    {
        var presolved = new PresolvedNetwork(original);
        return steps.All(name => Array.Find(Rules, rule => rule.Name == name) is { } rule && presolved.TryApply(rule))
            ? presolved
            : null;
    }

    /// <summary>
    /// A design of the reduced network as one of the original, checked there; or null and the rule that it breaks.
    /// </summary>
    public CheckedDesign? Restore(CheckedDesign reduced, out string? violation)
    {
        violation = null;
        if (stack.Count == 0)
            return reduced;
        var design = reduced.Design;
        for (var step = stack.Count - 1; step >= 0 && design is not null; step--)
            design = stack[step].Step.Restore(design);

        // The search prunes by the reduced design's cost, so the restored one must not need a module more.
        var restored = design is null ? null : DesignChecker.Check(Original, design, out violation);
        if (restored?.Cost <= reduced.Cost * (1 + Tolerances.Stated))
            return restored;
        violation ??= "it does not fit the network as it was before presolve";
        return null;
    }

    /// <summary>A design of the original network as one of the reduced; null if it cannot be carried over.</summary>
    public Design? Reduce(Design original) =>
        stack.Aggregate((Design?)original, (design, entry) => design is null ? null : entry.Step.Reduce(design));

    /// <summary>
    /// The checker's tolerance is a share of each demand. On a merged demand that share could be as much as a small member of
    /// it, or a trace of flow on a very dear link could cost more than the gap.
    /// </summary>
    private static bool SumsKeepTheirDigits(Network network)
    {
        double[] unitCosts = [.. network.Links.Select(link => link.UnitCost).Where(cost => cost > 0).DefaultIfEmpty(1)];
        return Magnitudes.Of(network).Amounts <= WidestAmounts && unitCosts.Max() <= WidestUnitCosts * unitCosts.Min()
            && !LastDigitsMayCount(network);
    }

    /// <summary>
    /// Mapping routes back changes their last digits. Those count only where nearly all demand travels for nothing and a
    /// trace of it pays dearly. That cannot be if every design has a fair cost, or if the data is too round to leave a
    /// trace.
    /// </summary>
    private static bool LastDigitsMayCount(Network network)
    {
        var (links, total) = (network.Links, network.TotalDemand);
        var carriage = links.SelectMany(link => link.CommodityCosts ?? [link.UnitCost]).Select(cost => cost * total)
            .DefaultIfEmpty();
        var purchase = network.Staircases.Where(stairs => stairs.Capacity(stairs.Top) > 0)
            .Select(stairs => stairs.Capacity(0) > 0 ? 0 : stairs.Cost(1)).DefaultIfEmpty().Min();
        if (carriage.Max() <= WidestLeverage * (carriage.Min() + purchase))
            return false;
        var grain = Math.Pow(10, Math.Ceiling(Math.Log10(total / WidestLeverage)));
        return links.SelectMany(link => link.Modules.Select(module => module.Capacity).Append(link.ExistingCapacity))
            .Concat(network.Commodities.Select(commodity => commodity.Amount))
            .Any(amount => Math.Abs(Math.IEEERemainder(amount, grain)) > Tolerances.Rounding * amount);
    }

    private bool TryApply(IPresolveRule rule)
    {
        if (rule.Apply(Reduced) is not { } step)
            return false;
        stack.Add((rule.Name, step));
        return true;
    }
}
