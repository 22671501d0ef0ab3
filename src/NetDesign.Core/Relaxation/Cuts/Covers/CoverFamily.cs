using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Lifted cover, flow-cover and flow-pack inequalities, for links of unequal capacities. They are flow-cutset inequalities
/// (see <see cref="FlowCutsets"/>) with two changes before rounding: no link's capacity counts for more than the counted flows
/// can use, and each is measured from that of an anchor level. A link anchored at its open level is a member of the cover.
/// </summary>
internal sealed class CoverFamily(CutSeparator separator) : ICutFamily
{
    private readonly FlowModel model = separator.Model;
    private CoverSearch? search;

    public CutKinds Kinds => CutKinds.Covers;

    public IEnumerable<Cut> Find(CutRequest request) => (search ??= new(model, separator.Point, separator.Meter))
        .Find(request.Work).OrderByDescending(each => each.Depth).Select(each => separator.Build(each.Cut));

    public Cut? Build(CutDefinition definition)
    {
        if (definition is not CoverDefinition(var inside, var counted, var divisor, var choices))
            return null;
        int[] flows = [.. Enumerable.Range(0, counted.Length).Where(flow => counted[flow])];
        var demand = PreciseSum.Of(flows.Select(flow => FlowCutsets.SupplyInside(model.Flows[flow], inside)));
        var usable = (1 + Tolerances.Rounding) * PreciseSum.Of(flows.Select(flow => model.Amounts[flow]));
        var crossings = Enumerable.Range(0, model.Links.Length)
            .Where(link => inside[model.Links[link].From] != inside[model.Links[link].To])
            .Select(link => (
                Link: link,
                Along: model.Links[link].IsTwoWay || inside[model.Links[link].From],
                Choice: Array.Find(choices, choice => choice.Link == link)))
            .Where(crossing => crossing.Along || crossing.Choice.Switched).ToArray();

        // A switched link along the demand stands for its flow alone. The others have a capacity to round.
        double[] anchored = [.. crossings.Select(each => each.Along && each.Choice.Switched ? 0
            : (each.Along ? 1 : -1) * Capacity(each.Link, each.Choice.Anchor))];
        var magnitude = usable + anchored.Sum(Math.Abs);
        var needed = Tolerances.Delivered * demand - PreciseSum.Of(anchored) - 10 * Tolerances.Rounding * magnitude;
        var rounding = new Rounding(needed, divisor);

        // A tiny remainder may be only the rounding error of the sums that it came from.
        if (!(rounding.Remainder > 1e-6 * Math.Max(magnitude, divisor)))
            return Cut.Trivial(definition);

        // Terms are shifted to be 0 at level 0, and the row is divided by the remainder so that it counts modules.
        var scale = 1 / rounding.Remainder;
        double[] shifts = [.. crossings.Select((_, index) => Rounded(index, 0))];
        var rightSide = scale * (rounding.RightSide - PreciseSum.Of(shifts) - Tolerances.Rounding * magnitude);

        // Where no term is negative, none needs to exceed the right side.
        var most = crossings.All(crossing => crossing.Along) ? Math.Max(0, rightSide) : double.PositiveInfinity;
        var terms = crossings.Select((crossing, index) =>
        {
            var (link, along, choice) = crossing;
            var sign = inside[model.Links[link].From] == along ? 1 : -1;
            return !along ? new CutTerm(link, Coefficient, model.Stairs[link].Top) { FlowCoefficient = -scale, ForwardSign = sign }
                : choice.Switched ? new CutTerm(link, null, 0) { FlowCoefficient = scale, ForwardSign = sign }
                : CutTerm.Rising(link, model.Stairs[link], Coefficient);

            double Coefficient(int level) => Math.Min(most, scale * (Rounded(index, level) - shifts[index]));
        });
        return new Cut(definition, rightSide, [.. terms], Array.ConvertAll(counted, each => (sbyte)(each ? 1 : 0)));

        double Capacity(int link, int level) =>
            Math.Min(usable, model.Stairs[link].Capacity(Math.Clamp(level, 0, model.Stairs[link].Top)));

        double Rounded(int index, int level)
        {
            var (link, along, choice) = crossings[index];
            var capacity = Capacity(link, level);
            return !along ? capacity + rounding.Of(-capacity - anchored[index])
                : choice.Switched ? 0
                : rounding.Of(capacity - anchored[index]);
        }
    }
}
