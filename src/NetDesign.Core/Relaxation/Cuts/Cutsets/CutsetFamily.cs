using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>The <see cref="Cutsets"/>, and the <see cref="FlowCutsets"/> that checkpoints may hold.</summary>
internal sealed class CutsetFamily(CutSeparator separator) : ICutFamily
{
    private CutsetSearch? search;

    public CutKinds Kinds => CutKinds.Cutsets;

    public Cut? Build(CutDefinition definition) => definition switch
    {
        CutsetDefinition cutset => Cutsets.Build(separator.Model.Problem, cutset),
        FlowCutsetDefinition cutset => FlowCutsets.Build(separator.Model, cutset),
        _ => null,
    };

    public IEnumerable<Cut> Find(CutRequest request)
    {
        var tight = separator.Pool.Measure(separator.Point).Tight(mostSlack: 0.5).Select(each => each.Cut.Definition);
        var found = (search ??= new(separator)).Find(request, [.. tight.OfType<CutsetDefinition>().Select(cut => cut.Inside)]);
        return found.OrderByDescending(each => each.Promise).Select(each => RoundedIfShort(each.Cut));
    }

    /// <summary>Rounding thousands of modules gains little and needs a long table, so such a cutset is left unrounded.</summary>
    private Cut RoundedIfShort(CutDefinition definition)
    {
        var cut = separator.Build(definition);
        return cut.LastTabled > CutTerm.ShortStaircase && definition is CutsetDefinition cutset
            ? separator.Build(cutset with { Divisor = 0 })
            : cut;
    }
}
