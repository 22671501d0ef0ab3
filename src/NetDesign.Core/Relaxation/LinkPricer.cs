using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation;

/// <summary>
/// The continuous knapsacks of one link, in plain double precision. A unit of flow k on an arc gains
/// potential_k(tail) - potential_k(head) - cost_k, and a capacity is filled in order of gain.
/// </summary>
internal sealed class LinkPricer(FlowModel model) : ILinkPricer
{
    private readonly PlainKnapsack[] channels = [new(2 * model.Stride), new(model.Stride)];
    private readonly int[] gaining = new int[model.Stride + 1];
    private readonly double[] rebatedCosts = new double[model.Stride];
    private int channelCount;

    /// <summary>What the link gains with no limit on its capacity.</summary>
    public double FullGain { get; private set; }

    /// <summary>The capacity at which it gains that much.</summary>
    public double WantedCapacity { get; private set; }

    public double Work { get; private set; }

    void ILinkPricer.Load(int link, Domain domain, double[] potentials, CutPrices cuts, double costWeight) =>
        Load(link, potentials, cuts, costWeight);

    /// <summary>Collects the bids for a link. A <paramref name="costWeight"/> of 0 prices feasibility alone.</summary>
    public void Load(int link, double[] potentials, CutPrices cuts, double costWeight)
    {
        channelCount = model.ChannelsOf(link);
        Work = 0.1 + 0.002 * model.Flows.Length * model.ArcsOf(link);
        channels[0].Clear();
        channels[1].Clear();
        var uppers = model.Uppers[link];
        var unitCost = costWeight * model.UnitCosts[link];
        for (var arc = 2 * link; arc < 2 * link + model.ArcsOf(link); arc++)
        {
            var tail = potentials.AsSpan(model.Tail(arc) * model.Stride, model.Flows.Length);
            var head = potentials.AsSpan(model.Head(arc) * model.Stride, tail.Length);
            var costs = CostsOn(arc, cuts, costWeight).AsSpan(0, tail.Length);
            var channel = channels[model.ChannelOf(arc)];
            foreach (var flow in gaining.AsSpan(0, FindGaining(tail, head, costs, unitCost)))
            {
                if (uppers[flow] > 0)
                    channel.Add(new Bid(arc, flow, uppers[flow], tail[flow] - head[flow] - costs[flow] - unitCost));
            }
        }

        FullGain = channels[0].FullGain + channels[1].FullGain;
        WantedCapacity = Math.Max(channels[0].Volume, channels[1].Volume);
    }

    /// <summary>The most that the link gains with this capacity.</summary>
    public double GainAt(double capacity) =>
        channels[0].GainAt(capacity) + (channelCount == 2 ? channels[1].GainAt(capacity) : 0);

    /// <summary>Adds the bids that get any of this capacity to <paramref name="winners"/>.</summary>
    public void AddWinners(double capacity, List<Bid> winners)
    {
        for (var channel = 0; channel < channelCount; channel++)
            channels[channel].AddWinners(capacity, winners);
    }

    private int FindGaining(ReadOnlySpan<double> tail, ReadOnlySpan<double> head, ReadOnlySpan<double> costs, double unitCost)
    {
        // Few flows gain and nothing predicts which, so this loop stores always and counts without a branch.
        var found = gaining;
        var count = 0;
        head = head[..tail.Length];
        costs = costs[..tail.Length];
        for (var flow = 0; flow < tail.Length; flow++)
        {
            found[count] = flow;
            count += tail[flow] - head[flow] - costs[flow] > unitCost ? 1 : 0;
        }

        return count;
    }

    private double[] CostsOn(int arc, CutPrices cuts, double costWeight)
    {
        var costs = model.FlowCosts[arc >> 1];
        if (costWeight == 1 && !cuts.Touch(arc >> 1))
            return costs;
        for (var flow = 0; flow < costs.Length; flow++)
            rebatedCosts[flow] = costWeight * costs[flow];
        cuts.RebateFlows(arc, rebatedCosts);
        return rebatedCosts;
    }
}
