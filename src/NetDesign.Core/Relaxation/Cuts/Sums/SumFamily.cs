using NetDesign.Jobs;
using NetDesign.Relaxation.Capacity;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Rounded sums of cuts on levels alone, as <see cref="RoundedSums"/> makes them. Partition inequalities are among them.
/// </summary>
internal sealed class SumFamily : ICutFamily
{
    public bool Makes(CutDefinition definition) => definition is RoundedSumDefinition;

    public ICutSearch? SearchFor(CutContext context) => context.Kinds.HasFlag(CutKinds.Sums) ? new SumSearch(context) : null;

    public Cut Build(FlowModel model, CutDefinition definition)
    {
        var sum = (RoundedSumDefinition)definition;
        LevelCut[] parts = [.. sum.Parts.Select(part => AsPart(model, CutFamilies.Build(model, part))).OfType<LevelCut>()];
        var rounded = parts.Length == sum.Parts.Length ? RoundedSums.Build(model.Problem, sum, parts) : null;
        if (rounded is null || LevelCut.Of(model.Problem, definition, rounded, 0) is not { } normal)
            return new Cut(definition, 0, [], []);
        var terms = normal.Cut.Terms.Select(term =>
            new CutTerm(term.Link, model.Stairs[term.Link], level => normal.Steps * term.LevelCoefficient(level)));
        return new Cut(definition, normal.Steps, [.. terms], []);
    }

    /// <summary>Null for a cut that asks for nothing, has flow terms, or has terms that fall as a level rises.</summary>
    public static LevelCut? AsPart(FlowModel model, Cut cut)
    {
        if (cut.Definition.IsStated() || cut.Terms.Any(term => term.FlowCoefficient != 0))
            return null;
        List<(int, Func<int, double>)> terms =
            [.. cut.Terms.Select(term => (term.Link, (Func<int, double>)term.LevelCoefficient))];
        var inequality =
            new Inequality(terms, cut.RightSide, Math.Abs(cut.RightSide)) { Step = 1, Rank = RankOf(cut.Definition) };
        return LevelCut.Of(model.Problem, cut.Definition, inequality, 0);
    }

    private static int RankOf(CutDefinition definition) =>
        definition is RoundedSumDefinition sum ? 1 + sum.Parts.Max(RankOf) : 0;
}
