using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Tests.Relaxation;

internal static class RandomCuts
{
    /// <summary>Most flows are counted the way that they must cross, or few cuts would ask for anything.</summary>
    public static Cut Draw(FlowModel model, Random random, bool withFlows)
    {
        bool[] inside = [.. Enumerable.Range(0, model.Nodes).Select(_ => random.Next(2) == 0)];
        var oneWay = random.Next(2) == 0;
        var signs = model.Flows
            .Select(flow => random.Next(6) == 0 ? random.Next(-1, 2) : Math.Sign(FlowCutsets.SupplyInside(flow, inside)))
            .Select(sign => (sbyte)(oneWay ? Math.Max(0, sign) : sign));
        double[] divisors =
        [
            .. model.Links.SelectMany(link => link.Modules).Select(module => module.Capacity).Where(capacity => capacity > 0),
            1 + 20 * random.NextDouble(),
        ];
        var switched = Enumerable.Range(0, model.Links.Length).Where(_ => withFlows && random.Next(3) == 0);
        return CutFamilies.Build(
            model, new FlowCutsetDefinition(inside, [.. signs], divisors[random.Next(divisors.Length)], [.. switched]))[0];
    }

    /// <summary>Most anchors are at the given levels, or few covers would be tight.</summary>
    public static Cut Cover(FlowModel model, Random random, int[] levels)
    {
        bool[] inside = [.. Enumerable.Range(0, model.Nodes).Select(_ => random.Next(2) == 0)];
        bool[] counted = [.. model.Flows.Select(
            flow => random.Next(4) == 0 ? random.Next(2) == 0 : FlowCutsets.SupplyInside(flow, inside) > 0)];
        var divisor = random.Next(3) == 0
            ? 1 + 20 * random.NextDouble()
            : model.Links[random.Next(levels.Length)].Modules.Sum(module => module.Capacity);
        var links = levels.Select(
            (level, link) => new CoverLink(link, random.Next(3) == 0 ? random.Next(3) : level, random.Next(3) == 0));
        return CutFamilies.Build(model, new CoverDefinition(inside, counted, divisor, [.. links]))[0];
    }

    /// <summary>
    /// Halves or random multiples of a few cuts that ask for something, rounded at level 0 or at the given levels.
    /// </summary>
    public static Cut Sum(FlowModel model, Random random, int[] levels, int rank)
    {
        var drawn = Enumerable.Range(0, 6).Select(_ => rank > 1 && random.Next(3) == 0
            ? Sum(model, random, levels, rank - 1)
            : Draw(model, random, withFlows: random.Next(20) == 0));
        Cut[] parts = [.. drawn.Where(cut => cut.RightSide > 0).Take(1 + random.Next(3))];
        if (parts.Length == 0)
            return Draw(model, random, withFlows: false);
        var weights = Array.ConvertAll(parts, part => part.RightSide * (random.Next(3) > 0 ? 0.5 : 0.1 + random.NextDouble()));
        var anchors = random.Next(2) == 0 ? levels : new int[levels.Length];
        return CutFamilies.Build(model, new RoundedSumDefinition([.. parts.Select(part => part.Definition)], weights, anchors))[0];
    }
}
