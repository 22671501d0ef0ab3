using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>The <see cref="Couplings"/> of a problem with periods as cuts. The problem states them, so there is no search.</summary>
internal sealed class CouplingFamily(Problem problem) : ICutFamily
{
    private readonly Coupling[] couplings = problem.Periods!.Timeline.Couplings.All;

    public CutKinds Kinds => CutKinds.None;

    public IEnumerable<Cut> Stated => couplings.Select((_, index) => Make(new(index)));

    public Cut? Build(CutDefinition definition) => definition is not CouplingDefinition own ? null
        : (uint)own.Index < couplings.Length ? Make(own) : Cut.Trivial(definition);

    public IEnumerable<Cut> Find(CutRequest request) => [];

    /// <summary>The right side gives way by more than the checker's sum can err.</summary>
    private Cut Make(CouplingDefinition definition)
    {
        var (terms, rightSide, unit, _) = couplings[definition.Index];
        var scaled = terms.Select(term => new CutTerm(term.Purchase, level => term.Of(level) / unit, term.Last));
        return new Cut(definition, (rightSide - problem.CostRounding * Math.Abs(rightSide)) / unit, [.. scaled], []);
    }
}
