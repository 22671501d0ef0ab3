using NetDesign.Jobs;

namespace NetDesign.Search.Checkpoints;

/// <summary>
/// What a resumed run starts from. It always runs on its own gap and upper bound. Where the earlier run dropped parts of the
/// tree that may hold a design which now matters, a new root stands for them, with the least of their bounds. The earlier
/// run's open nodes have lower bounds, so they come first and the bound goes on rising from where it was.
/// </summary>
internal sealed record Resumption(Checkpoint Checkpoint, string? Note = null)
{
    private const string Looser = "The checkpoint's tree was pruned on looser terms than this run's";

    public static Resumption Of(Checkpoint earlier, RunSettings settings, double? upperBound)
    {
        (earlier, var cost) = WithCheckedDesign(earlier);
        var summary = earlier.Summary;
        var (oldCutoff, cutoff) = (Cutoff(summary.Settings, summary.UpperBound, cost), Cutoff(settings, upperBound, cost));

        // A node may be closed just short of a very small gap, and searching it again would close it there again.
        if (summary.Discarded >= cutoff
            || (oldCutoff >= cutoff && SolveResult.GapOf(cost, summary.Discarded) <= Tolerances.OptimalGap))
            return new Resumption(earlier);
        if (summary.Bound < Math.Min(oldCutoff, summary.Discarded) && summary.Guide is not null && earlier.OpenNodes > 0)
        {
            return new Resumption(
                earlier with { Summary = Reopened(summary), Nodes = [.. earlier.Nodes, new OpenNode(null, summary.Discarded)] },
                $"{Looser}, so its open nodes are searched first, and then what it dropped.");
        }

        return new Resumption(FromTheRoot(earlier), $"{Looser}, so a new one starts from its design and bound.");
    }

    /// <summary>The checkpoint with its designs, bound and pseudocosts, but with a tree that is yet to be searched.</summary>
    public static Checkpoint FromTheRoot(Checkpoint earlier) => earlier with
    {
        Summary = Reopened(earlier.Summary) with { Guide = null, RootWork = 0 },
        Nodes = [new OpenNode(null, earlier.Network.ConstantCost)],
        Blocks = [],
    };

    private static CheckpointSummary Reopened(CheckpointSummary summary) =>
        summary with { Discarded = double.PositiveInfinity, Fixings = [], LevelBounds = [] };

    private static double Cutoff(RunSettings settings, double? upperBound, double? cost) =>
        Math.Min(KnowledgeBase.CutoffOfUpperBound(settings, upperBound), settings.CutoffFor(cost ?? double.PositiveInfinity));

    /// <summary>A design of version 1 that the checker now refuses is mended, or dropped.</summary>
    private static (Checkpoint Checkpoint, double? Cost) WithCheckedDesign(Checkpoint earlier)
    {
        if (earlier.Summary.Incumbent is not { } design)
            return (earlier, null);
        if (DesignChecker.Check(earlier.Network, design, out _) is { } sound)
            return (earlier, sound.Cost);
        var mended = Version1Design.Mend(earlier.Network, design);
        return (earlier with { Summary = earlier.Summary with { Incumbent = mended?.Design, Elites = [] } }, mended?.Cost);
    }
}
