namespace NetDesign;

/// <summary>The staircase of one module type: level s buys s modules.</summary>
internal sealed class UniformStaircase : Staircase
{
    private readonly double existing;
    private readonly double setupCost;
    private readonly double moduleCapacity;
    private readonly double moduleCost;

    public UniformStaircase(Link link, double totalDemand)
    {
        (existing, setupCost) = (link.ExistingCapacity, link.SetupCost);
        (moduleCapacity, moduleCost) = link.Modules[0];
        var needed = Math.Ceiling(Math.Max(0, totalDemand - existing) / moduleCapacity);
        var top = Math.Min(needed, link.MaxModules ?? double.PositiveInfinity);
        Top = top <= Limits.Levels ? (int)top : throw TooManyLevels(link);
    }

    public override int Top { get; }

    public override double Capacity(int level) => existing + level * moduleCapacity;

    public override double Cost(int level) => level == 0 ? 0 : setupCost + level * moduleCost;

    public override int[] ModuleCounts(int level) => [level];
}
