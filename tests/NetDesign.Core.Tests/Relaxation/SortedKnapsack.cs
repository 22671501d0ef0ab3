namespace NetDesign.Tests.Relaxation;

internal static class SortedKnapsack
{
    public static double Gain(IEnumerable<(double Amount, double Gain)> bids, double capacity)
    {
        var total = 0.0;
        foreach (var (amount, gain) in bids.OrderByDescending(bid => bid.Gain))
        {
            var taken = Math.Min(amount, capacity);
            (total, capacity) = (total + taken * gain, capacity - taken);
        }

        return total;
    }
}
