using NetDesign.Assessment;
using NetDesign.Formats.Results;
using NetDesign.Verification;

namespace NetDesign.Tests.Periods;

/// <summary>A plan that can be worked out by hand, from its tables to its result and back.</summary>
public sealed class PeriodFileTests : IDisposable
{
    private const string Links = "id,from,to,capacity,module_cost,setup_cost,direction\nab,A,B,10,10,5,directed\nab,A,B,40,25,5,directed";
    private const string Years = "id,from,to,amount,Year\nd,A,B,8,Y9\nd,A,B,35,Y10";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0, null, 30, 0, 30)]
    [InlineData(0, 20.0, 15, 25, 40)]
    [InlineData(1, null, 15, 25, 27.5)]
    public void Buying_ahead_pays_unless_money_is_short_or_dear(double rate, double? budget, double first, double second, double cost)
    {
        var network = Read(Years, FormattableString.Invariant($"period,budget\nY9,{budget}\nY10,"), rate);
        var result = Solve(network);

        Assert.Equal([("Y9", first), ("Y10", second)], result.Periods.Select(period => (period.Name, period.CapacityCost)));
        Assert.Equal(cost, result.Objective.Value, 1e-9);
        Assert.Null(ResultVerifier.Verify(network, result));
        Assert.Equal(cost, StartDesign.From(network, result).Cost, 1e-9);
        Assert.Equal(first + second, PlanTables.Purchases(network, result).Rows.Sum(row => (double)row[^1]));
    }

    [Fact]
    public void The_names_in_the_demands_are_the_periods_unless_there_is_only_one()
    {
        Assert.Equal(["Y9", "Y10"], Read(Years).Requirements.Periods.Select(period => period.Name));
        Assert.True(Read("from,to,amount,year\nA,B,8,2027\nA,B,3,2027").IsPlain);
    }

    [Theory]
    [InlineData(Years, "period\nY9", "the demands name the period 'Y10'")]
    [InlineData(Years, "period\nY9\nY9", "period 'Y9' is defined twice")]
    [InlineData(Years, "period,growth\nY9,0\nY10,0.25", "growth rate")]
    [InlineData(Years, "period,budget\nY9,-\nY10,5", "no money or no limit")]
    [InlineData(Years + "\nd,A,B,1,", null, "commodity 'd' is defined twice")]
    public void Doubtful_tables_are_refused(string demands, string periods, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(demands, periods)).Message);

    [Fact]
    public void A_plan_that_buys_too_late_or_overspends_is_rejected()
    {
        var result = Solve(Read(Years));
        var (first, second) = (result.Periods[0], result.Periods[1]);
        var late = result with { Periods = [first with { Links = [first.Links[0] with { Modules = [] }] }, second with { Links = first.Links }] };

        Assert.StartsWith("in period 'Y9', link 'ab' carries 8", ResultVerifier.Verify(Read(Years), late));
        Assert.Contains("over the budget of 29", ResultVerifier.Verify(Read(Years, "period,budget\nY9,29\nY10,"), result));
        Assert.Contains("not the sum", ResultVerifier.Verify(Read(Years), result with { Links = [] }));
    }

    [Fact]
    public void Each_period_is_assessed_on_what_has_been_bought_by_then()
    {
        var (result, grown) = (Solve(Read(Years, rate: 1)), Read(Years, "period,scale\nY9,1.5\nY10,1"));
        var assessment = Assessor.Assess(grown, Plan.Of(grown, result), new() { Earlier = result }, default);

        Assert.Equal([("Y9: intact", 2.0), ("Y10: intact", 0.0)], assessment.Scenarios.Select(each => (each.Name, each.Unserved)));
        Assert.Equal(10 / 12.0, assessment.Headroom.Value, 1e-6);
    }

    private static SolveResult Solve(Network network) => SerialSolver.SolvePresolved(network, new());

    private Network Read(string demands, string periods = null, double rate = 0) => NetworkReader.Read(Write("links.csv", Links), new ReadOptions
    {
        DemandsPath = Write("demands.csv", demands),
        PeriodsPath = periods is null ? null : Write("periods.csv", periods),
        DiscountRate = rate,
    });

    private string Write(string name, string text)
    {
        File.WriteAllText(folder.PathOf(name), text);
        return folder.PathOf(name);
    }
}
