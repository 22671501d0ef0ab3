namespace NetDesign;

/// <summary>The staircase of one module type: level s buys s modules.</summary>
internal sealed class UniformStaircase : Staircase
{
    private readonly double existing;
    private readonly double setupCost;
    private readonly double moduleCapacity;
    private readonly double moduleCost;

    public UniformStaircase(Link link, double needed)
    {
        (existing, setupCost) = (link.ExistingCapacity, link.SetupCost);
        (moduleCapacity, moduleCost) = link.Modules[0];
        var useful = Math.Ceiling(Math.Max(0, needed - existing) / moduleCapacity);
        var top = Math.Min(useful, Math.Min(link.MaxModules ?? int.MaxValue, link.Modules[0].MaxCount ?? int.MaxValue));
        Top = top <= Limits.Levels ? (int)top : throw TooManyLevels(link);
    }

    public override int Top { get; }

    public override double CostRounding => 2 * Tolerances.Roundoff;

    public override double Installed(int level) => existing + level * moduleCapacity;

    public override double Cost(int level) => level == 0 ? 0 : setupCost + level * moduleCost;

    public override int[] ModuleCounts(int level) => [level];

    protected override (int Low, int High) Around(double installed)
    {
        var below = (int)Math.Clamp((installed - existing) / moduleCapacity, 0, Top);
        return (below, below + 1);
    }

    protected override CostHull MakeHull() => new(this, 1, 1);
}
