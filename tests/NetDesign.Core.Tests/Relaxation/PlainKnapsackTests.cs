using NetDesign.Relaxation;

namespace NetDesign.Tests.Relaxation;

public sealed class PlainKnapsackTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(1000)]
    public void Gains_and_winners_are_those_of_sorting(int distinctGains)
    {
        var knapsack = new PlainKnapsack(40);
        Assert.All(Enumerable.Range(0, 200), seed =>
        {
            // Whole numbers keep sums exact, and let capacities end exactly between two bids.
            var random = new Random(seed);
            Bid[] bids = [.. Enumerable.Range(0, seed % 41).Select(flow => new Bid(0, flow, random.Next(1, 6), 1 + random.Next(distinctGains)))];
            var volume = bids.Sum(bid => bid.Amount);
            double[] capacities = [0, volume, .. Enumerable.Range(0, 8).Select(_ => random.Next(2 * (int)volume + 4) / 2.0)];
            knapsack.Clear();
            Array.ForEach(bids, knapsack.Add);
            foreach (var capacity in capacities.Order())
                Assert.Equal(Gain(bids, capacity), knapsack.GainAt(capacity));
            foreach (var capacity in capacities)
            {
                var winners = new List<Bid>();
                knapsack.AddWinners(capacity, winners);
                Assert.Equal(Gain(bids, capacity), Gain(winners.Distinct(), capacity));
                Assert.True(winners.Count == 0 || winners.SkipLast(1).Sum(bid => bid.Amount) < capacity, "A winner gets nothing.");
            }
        });
    }

    private static double Gain(IEnumerable<Bid> bids, double capacity) =>
        SortedKnapsack.Gain(bids.Select(bid => (bid.Amount, bid.Gain)), capacity);
}
