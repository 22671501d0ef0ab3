using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// An inequality that every design obeys: the sum of its terms is at least its right side. It has one term a link, so its
/// multiplier only changes that link's level costs and unit costs, and pricing stays a knapsack. This is all that the
/// bounders and the certifier know of any family. A family scales its cuts so that a module counts about 1.
/// </summary>
/// <param name="definition">The choices that it was made from.</param>
/// <param name="rightSide">What the terms must reach.</param>
/// <param name="terms">At most one for each link.</param>
/// <param name="signs">For each flow, the sign that <see cref="CutTerm.SignOn"/> must match; empty without flow terms.</param>
internal sealed class Cut(CutDefinition definition, double rightSide, CutTerm[] terms, sbyte[] signs)
{
    public CutDefinition Definition => definition;

    public double RightSide => rightSide;

    public CutTerm[] Terms => terms;

    public sbyte[] Signs => signs;

    public bool HasFlows { get; } = Array.Exists(terms, term => term.FlowCoefficient != 0);

    /// <summary>
    /// The coefficient of one more term: the cost of all flow, above <see cref="CutSeparator.LeastFlowCost"/>. Only a
    /// bounder without flows asks for such cuts.
    /// </summary>
    public double FlowCostCoefficient { get; init; }

    /// <summary>Whether its only terms are on levels, and rise from 0 at a link's lowest level to at most the right side.</summary>
    public bool IsCovering { get; init; }

    /// <summary>How many times it has been rounded. The right side of a rounded cut is a whole number of modules.</summary>
    public int Rank { get; init; }

    /// <summary>The last level in any term's table.</summary>
    public int LastTabled { get; } = terms.Select(term => term.LastTabled).DefaultIfEmpty().Max();

    /// <summary>The scale of an ascent's steps on the cut's price. Null leaves it to be judged from the terms.</summary>
    public double? PriceStep { get; init; }

    /// <summary>The cut 0 >= 0, for a definition that asks for nothing.</summary>
    public static Cut Trivial(CutDefinition definition) => new(definition, 0, [], []);

    /// <summary>Makes violations comparable: the same violation counts for less in a long cut, or one of many modules.</summary>
    public double Depth(double violation) => violation / Math.Sqrt((1 + terms.Length) * Math.Max(1, Math.Abs(rightSide)));

    public CutTerm? TermOf(int link) => Array.Find(terms, term => term.Link == link);

    public double FlowCoefficient(CutTerm term, int arc, int flow) =>
        term.FlowCoefficient != 0 && signs[flow] == term.SignOn(arc) ? term.FlowCoefficient : 0;
}
