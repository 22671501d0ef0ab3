using NetDesign.Evaluation;

namespace NetDesign.Tests.Evaluation;

public sealed class QuantiserTests
{
    [Theory]
    [InlineData(0f)]
    [InlineData(1e-20f)]
    [InlineData(1f)]
    [InlineData(1e20f)]
    public void Values_of_any_count_come_back_within_half_a_step(float peak) => Assert.All(Enumerable.Range(0, 100), count =>
    {
        var random = new Random(count);
        float[] values = [.. Enumerable.Range(0, count).Select(_ => peak * (random.NextSingle() - 0.5f))];
        if (count > 0)
            values[random.Next(count)] = count % 2 == 0 ? peak : -peak;
        var (packed, unit) = Quantiser.Pack(values);
        Assert.Equal(values, Quantiser.Unpack(packed, unit), (exact, stored) => Math.Abs(exact - stored) <= 0.51f * peak / short.MaxValue);
    });
}
