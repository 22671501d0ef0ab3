using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Makes a covering cut pay for setups. A link's purchases add nothing to it unless the link is set up by the last of them, and
/// then they add no more than its right side. So the setups, with that coefficient, can stand for them. Without this, a fifth of a
/// setup would allow a fifth of a module in each of five periods.
/// </summary>
internal sealed class SetupFamily(CutSeparator separator) : ICutFamily
{
    /// <summary>A cut with more modules of slack than this seldom becomes violated.</summary>
    private const double MostSlack = 1;

    private readonly Purchases purchases = separator.Model.Problem.Periods!.Purchases;

    public CutKinds Kinds => purchases.All.Any(slot => slot.IsSetup) ? CutKinds.Cutsets : CutKinds.None;

    public Cut? Build(CutDefinition definition) => definition is SetupCutDefinition own ? Replace(separator.Build(own.Cut), own) : null;

    public IEnumerable<Cut> Find(CutRequest request)
    {
        var (point, found) = (separator.Point, new List<(double Violation, Cut Cut, int[] Links)>());
        int[] doubtful = [.. Enumerable.Range(0, purchases.SetupsOn.Length).Where(link => purchases.SetupsOn[link].Any(setup => point.Levels[setup].Count > 1))];
        var cuts = doubtful.Length == 0 ? [] : separator.Pool.Measure(point).Tight(MostSlack).Select(each => each.Cut);
        foreach (var cut in cuts.Where(cut => cut.IsCovering && cut.Definition is not SetupCutDefinition))
        {
            var used = cut.Terms.Where(term => doubtful.Contains(purchases.All[term.Link].Link)).GroupBy(term => purchases.All[term.Link].Link);
            var gains = used.Select(terms => (Link: terms.Key, Gain: terms.Sum(At) - StandIns(cut, [.. terms]).Sum(At))).Where(each => each.Gain > 0).ToList();
            separator.Meter.Add(1 + 0.05 * cut.Terms.Length);
            if (gains.Count > 0)
                found.Add((point.Violation(cut) + gains.Sum(each => each.Gain), cut, [.. gains.Select(each => each.Link)]));
        }

        return found.Where(each => each.Violation > 0).OrderByDescending(each => each.Violation)
            .Select(each => separator.Charge(Replace(each.Cut, new(each.Cut.Definition, each.Links))));

        double At(CutTerm term) => point.Levels[term.Link].Sum(each => each.Share * term.LevelCoefficient(each.Level));
    }

    private Cut Replace(Cut cut, SetupCutDefinition definition)
    {
        if (!cut.IsCovering)
            return Cut.Trivial(definition);
        var terms = cut.Terms.GroupBy(term => purchases.All[term.Link].Link).SelectMany(
            own => definition.Links.Contains(own.Key) && purchases.SetupsOn[own.Key].Length > 0 ? StandIns(cut, [.. own]) : own);
        return new Cut(definition, cut.RightSide, [.. terms], []) { IsCovering = true, Rank = cut.Rank };
    }

    /// <summary>The setups that stand for all of one link's terms.</summary>
    private IEnumerable<CutTerm> StandIns(Cut cut, CutTerm[] terms)
    {
        var most = Math.Min(cut.RightSide, terms.Sum(term => term.LevelCoefficient(term.SteadyFrom)) * (1 + Tolerances.Rounding));
        return purchases.SetupsOn[purchases.All[terms[0].Link].Link].Take(terms.Max(term => purchases.All[term.Link].Period) + 1)
            .Select(setup => new CutTerm(setup, level => level * most, 1));
    }
}
