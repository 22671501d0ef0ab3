using NetDesign.Verification;

namespace NetDesign.Assessment;

/// <summary>How a plan fares in one scenario.</summary>
/// <param name="Name">The scenario's name.</param>
/// <param name="Unserved">The least amount that goes unserved, in the demands' own units.</param>
/// <param name="Demands">Whose it is, largest first, in one routing that reaches that least amount.</param>
/// <param name="LimitingLinks">The ids of the links that hold it back.</param>
/// <param name="Reasons">The same in sentences, with figures.</param>
internal sealed record ScenarioAssessment(
    string Name, double Unserved, IReadOnlyList<(Commodity Commodity, double Unserved)> Demands,
    IReadOnlyList<string> LimitingLinks, IReadOnlyList<string> Reasons)
{
    /// <summary>The least that goes unserved of the demands with an unmet cost, once the others have what they can get.</summary>
    public double OptionalUnserved { get; init; }
}

/// <summary>How a plan fares on an instance.</summary>
/// <param name="Scenarios">In the order of the instance's.</param>
/// <param name="Breaches">The requirements besides demand that the plan does not meet.</param>
/// <param name="Notes">How the plan was placed on the instance.</param>
internal sealed record PlanAssessment(
    IReadOnlyList<ScenarioAssessment> Scenarios, IReadOnlyList<string> Breaches, IReadOnlyList<string> Notes)
{
    public bool Fits => Breaches.Count == 0 && Scenarios.All(scenario => scenario.Unserved == 0);
}

/// <summary>Keeps a plan's purchases, and routes an instance on them.</summary>
internal static class Assessor
{
    public static PlanAssessment Assess(Network network, Plan plan, CancellationToken cancellation)
    {
        var links = Enumerable.Range(0, network.Links.Count).ToArray();
        var capacities = Array.ConvertAll(links, link => network.Requirements.MaxUtilisation * plan.Installed(network, link));
        var scenarios = new List<ScenarioAssessment>();
        var byScenario = new Dictionary<Scenario, ScenarioAssessment>();
        foreach (var (scenario, loading) in network.Scenarios.Zip(ServeEach(network, capacities, cancellation)))
        {
            byScenario[scenario] = byScenario.GetValueOrDefault(loading.Scenario)
                ?? Describe(loading, cancellation) with { OptionalUnserved = OptionalLoss(loading, cancellation) };
            scenarios.Add(byScenario[scenario] with { Name = scenario.Name });
        }

        List<string> breaches = [], notes = [.. plan.Notes];
        var prices = Array.ConvertAll(links, link => PriceOf(network.Links[link], plan.Modules[link]));
        if (Array.FindAll(links, link => prices[link] is null) is { Length: > 0 } withdrawn)
            notes.Add($"The plan's modules on {Wording.Links(network, withdrawn)} could not be bought now. They are kept, at no price.");
        if (network.Commodities.Any(commodity => commodity.UnmetCost is not null))
            notes.Add("Demands that have an unmet_cost may go unserved, so they do not decide whether the plan fits.");
        if (DesignChecker.CheckBudget(network, prices.Sum() ?? 0) is { } overspent)
            breaches.Add($"The plan's {overspent}.");
        if (Array.FindAll(links, link => !network.Links[link].IsSatisfiedBy(plan.Installed(network, link))) is { Length: > 0 } small)
            breaches.Add($"The plan leaves {Wording.Links(network, small)} below the min_capacity.");
        return new PlanAssessment(scenarios, breaches, notes);
    }

    /// <summary>
    /// Each scenario in turn, served as well as it can be. After a failure, the traffic starts from its intact paths. A failure
    /// of links that had no capacity changes nothing, and gets the intact loading itself.
    /// </summary>
    public static IEnumerable<Loading> ServeEach(Network network, double[] capacities, CancellationToken cancellation)
    {
        Loading? intact = null;
        foreach (var scenario in network.Scenarios)
        {
            cancellation.ThrowIfCancellationRequested();
            if (scenario is { Failure: not null, FailedSite: < 0 } && !network.DropsUnprotected
                && scenario.FailedLinks.All(link => capacities[link] == 0))
            {
                yield return intact!;
                continue;
            }

            var loading = new Loading(network, scenario, capacities);
            if (scenario.Failure is null)
                intact = loading;
            else
                loading.Follow(intact!);
            ServiceProgram.Serve(loading, cancellation);
            yield return loading;
        }
    }

    private static ScenarioAssessment Describe(Loading loading, CancellationToken cancellation)
    {
        // A shortfall within the LP's precision counts only if a cut confirms it.
        var bottleneck = loading.Unserved == 0 ? null : Bottleneck.Of(loading, nameEmptyLinks: false, cancellation);
        if (bottleneck is null || (loading.IsNearlyServed && bottleneck.Reasons.Count == 0))
            return new(loading.Scenario.Name, 0, [], [], []);
        var demands = loading.Required.Select(shipper => (shipper.Commodity, shipper.Loss)).Where(each => each.Loss > 0);
        return new(
            loading.Scenario.Name, loading.Loss, [.. demands.OrderByDescending(each => each.Loss)],
            [.. bottleneck.Links.Select(link => loading.Network.Links[link].Id)], bottleneck.Reasons);
    }

    private static double OptionalLoss(Loading required, CancellationToken cancellation)
    {
        if (required.Shippers.Length == required.Required.Length)
            return 0;
        var all = new Loading(required.Network, required.Scenario, required.Capacities);
        all.Follow(required);
        ServiceProgram.ServeOptional(all, cancellation);
        var loss = all.Shippers.Where(shipper => shipper.IsOptional && !shipper.IsNearlyServed).Sum(shipper => shipper.Loss);
        return loss > 0 ? Shipper.Rounded(loss, loss) : 0;
    }

    /// <summary>Null if the link does not offer these modules.</summary>
    private static double? PriceOf(Link link, IReadOnlyList<ModuleCount> modules)
    {
        try
        {
            return Purchase.Of(link, modules).Cost;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
