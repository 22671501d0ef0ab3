using NetDesign.Mip;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Master;

namespace NetDesign.Heuristics;

/// <summary>Frangioni and Gendron's heuristic: a MIP solve of the columns and rows that price-and-cut left at the root.</summary>
internal static class RestrictedMip
{
    public static void Solve(RestrictedMaster master, Designer designer, WorkMeter meter)
    {
        var (model, mip) = (master.Model, new MipModel());
        var conservation = new Dictionary<(int Flow, int Node), int>();
        foreach (var (index, flow) in model.Flows.Index())
        {
            conservation[(index, flow.Origin)] = mip.AddRow("", 1, 1);
            foreach (var (node, amount) in flow.Sinks)
                conservation[(index, node)] = mip.AddRow("", -amount / model.Amounts[index], -amount / model.Amounts[index]);
        }

        var levelColumns = new List<(int Link, int Level, int Column)>();
        foreach (var (link, own) in master.Links.Index())
        {
            var choice = mip.AddRow("", 1, 1);
            foreach (var (level, column) in own.Levels)
            {
                var capacity = Array.ConvertAll(column.Block.CapacityRows, _ => mip.AddRow("", double.NegativeInfinity, 0));
                List<MipEntry> entries = [new(choice, 1), .. capacity.Select(row => new MipEntry(row, -model.Stairs[link].Capacity(level)))];
                foreach (var flow in column.Block.Flows.Values)
                {
                    var (amount, upper) = (model.Amounts[flow.Flow], master.LinkedShare(link, level, flow.Flow));
                    var linking = flow.LinkingRow is null ? -1 : mip.AddRow("", double.NegativeInfinity, 0);
                    entries.Add(new MipEntry(linking, -upper));
                    mip.AddColumn(
                        new MipColumn("", amount * model.UnitCost(link, flow.Flow), 0, upper, IsInteger: false),
                        new MipEntry(Conservation(flow.Flow, model.Tail(flow.Arc)), 1),
                        new MipEntry(Conservation(flow.Flow, model.Head(flow.Arc)), -1),
                        new MipEntry(capacity[model.ChannelOf(flow.Arc)], amount),
                        new MipEntry(linking, 1));
                }

                levelColumns.Add((link, level, mip.AddColumn(new MipColumn("", model.Stairs[link].Cost(level), 0, 1, IsInteger: true), [.. entries])));
            }
        }

        if (HighsSolver.Solve(mip, new MipOptions(), meter.Cancellation).Values is not { } values)
            return;
        var levels = new int[model.Links.Length];
        foreach (var (link, level, _) in levelColumns.Where(level => values[level.Column] > 0.5))
            levels[link] = level;

        // A stop is how this solve usually ends, and its design must still be routed.
        var stop = meter.Cancellation;
        using var grace = new CancellationTokenSource(TimeSpan.FromMilliseconds(stop.IsCancellationRequested ? 200 : int.MaxValue));
        meter.Cancellation = grace.Token;
        designer.Build(levels);
        meter.Cancellation = stop;

        int Conservation(int flow, int node) =>
            conservation.TryGetValue((flow, node), out var row) ? row : conservation[(flow, node)] = mip.AddRow("", 0, 0);
    }
}
