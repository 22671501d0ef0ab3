using NetDesign.Formats.Results;
using NetDesign.Tests.Model;
using NetDesign.Verification;

namespace NetDesign.Tests.Verification;

public class ResultVerifierTests
{
    private static readonly SolveResult Good =
        new SolveResult { Status = SolveStatus.TimeLimit, Bound = 129 }.WithDesign(Triangle.Network, Triangle.Design);

    private static readonly Dictionary<string, SolveResult> Wrong = new()
    {
        ["the objective is stated as 171.9999, but is 172"] = Good with { Objective = 171.9999 },
        ["the objective is stated as 173, but is 172"] = Good with { Objective = 173 },
        ["the capacity cost is stated as 90, but is 94"] = Good with { CapacityCost = 90 },
        ["the flow cost is stated as 70, but is 75"] = Good with { FlowCost = 70 },
        ["the bound 172.001 is above the objective 172"] = Good with { Bound = 172.001 },
        ["the root bound 180 is above the objective 172"] = Good with { RootBound = 180 },
        ["the status is optimal, but the gap is 0.25"] = Good with { Status = SolveStatus.Optimal },
        ["the status is infeasible"] = Good with { Status = SolveStatus.Infeasible },
        ["no design to check (its status is time-limit)"] = Good with { Objective = null },
        ["link 'ab' carries 13 but is not listed"] = Good with { Links = [.. Good.Links.Skip(1)] },
        ["link 'ab' is listed twice"] = Good with { Links = [.. Good.Links, Good.Links[0]] },
        ["unknown link 'ad'"] = WithFirstLink(link => link with { Id = "ad" }),
        ["link 'ab' goes from 'a' to 'b', not from 'a' to 'c'"] = WithFirstLink(link => link with { To = "c" }),
        ["link 'ab' offers no module of capacity 14"] = WithFirstLink(link => link with { Modules = [new(14, 1)] }),
        ["link 'ab' has a negative number of modules"] = WithFirstLink(link => link with { Modules = [new(10, 3), new(4, -4)] }),
        ["link 'ab' has 3 modules, but its limit is 2"] = WithFirstLink(link => link with { Modules = [new(10, 1), new(4, 1), new(4, 1)] }),
        ["link 'ab' carries 13 on a capacity of 10"] = WithFirstLink(link => link with { Modules = [new(10, 1)] }),
        ["the capacity of link 'ab' is stated as 15, but is 14"] = WithFirstLink(link => link with { Capacity = 15 }),
        ["the load of link 'ab' is stated as 8, but is 13"] = WithFirstLink(link => link with { Load = 8 }),
        ["the routes of commodity 'there' carry 4 of 12"] = Good with { Routes = [.. Good.Routes.Skip(1)] },
        ["unknown commodity 'other'"] = Good with { Routes = [.. Good.Routes, new("other", 1, ["ac"])] },
    };

    public static TheoryData<string> Faults => new(Wrong.Keys);

    [Fact]
    public void A_true_result_is_accepted() => Assert.Null(ResultVerifier.Verify(Triangle.Network, Good));

    [Fact]
    public void A_design_with_modules_that_no_level_buys_is_accepted_at_its_price()
    {
        var generous = Good.Links[2] with { Modules = [new(20, 5)], Capacity = 100 };
        Assert.Null(ResultVerifier.Verify(
            Triangle.Network, Good with { Links = [.. Good.Links.Take(2), generous], Objective = 292, CapacityCost = 214 }));
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void Each_kind_of_fault_is_rejected_by_name(string fault) => Assert.Contains(fault, ResultVerifier.Verify(Triangle.Network, Wrong[fault]));

    [Theory]
    [InlineData(0.2, "the gap is stated as 0.2, but objective and bound give 0.25")]
    [InlineData(null, "the result has a design but no gap")]
    public void A_wrong_gap_is_rejected(double? gap, string fault) =>
        Assert.Equal(fault, ResultVerifier.Verify(Triangle.Network, new StoredResult(Good, gap, new())));

    [Fact]
    public void A_start_design_takes_the_routes_and_prices_them_again() =>
        Assert.Equal(172, StartDesign.From(Triangle.Network, Good with { Objective = 1, Links = [] }).Cost);

    [Fact]
    public void A_start_design_that_does_not_fit_is_refused()
    {
        Assert.Contains("has no design", Refusal(Triangle.Network, Good with { Objective = null }));
        Assert.Contains("does not fit this instance: link 'ab' carries 13", Refusal(Triangle.Network.WithMaxModules(1), Good));
        Assert.Contains("does not fit this instance: unknown link 'x'", Refusal(Triangle.Network, Good with { Routes = [new("there", 12, ["x"])] }));

        static string Refusal(Network network, SolveResult result) => Assert.Throws<InputException>(() => StartDesign.From(network, result)).Message;
    }

    private static SolveResult WithFirstLink(Func<LinkResult, LinkResult> change) =>
        Good with { Links = [change(Good.Links[0]), .. Good.Links.Skip(1)] };
}
