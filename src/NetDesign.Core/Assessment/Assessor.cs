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

    /// <summary>All routes where nothing has failed, and otherwise those of the demands that move. Null unless the demand fits.</summary>
    public IReadOnlyList<RouteResult>? Routes { get; init; }

    /// <summary>The amount that these routes move although none of its links has failed.</summary>
    public double? Displaced { get; init; }
}

/// <summary>How a plan fares on an instance.</summary>
/// <param name="Scenarios">In the order of the instance's.</param>
/// <param name="Breaches">The requirements besides demand that the plan does not meet.</param>
/// <param name="Notes">How the plan was placed on the instance.</param>
internal sealed record PlanAssessment(
    IReadOnlyList<ScenarioAssessment> Scenarios, IReadOnlyList<string> Breaches, IReadOnlyList<string> Notes)
{
    /// <summary>The greatest factor on all demands that fits in every scenario; null if it is not known.</summary>
    public double? Headroom { get; init; }

    public bool Fits => Breaches.Count == 0 && Scenarios.All(scenario => scenario.Unserved == 0);
}

/// <summary>Keeps a plan's purchases, and routes an instance on them.</summary>
internal static class Assessor
{
    /// <summary>Whether the plan fits is always settled. The headroom is given up after this long.</summary>
    private static readonly TimeSpan TimeForHeadroom = TimeSpan.FromSeconds(30);

    public static PlanAssessment Assess(Network network, Plan plan, CancellationToken cancellation) => Assess(network, plan, new(), cancellation);

    public static PlanAssessment Assess(Network network, Plan plan, AssessOptions options, CancellationToken cancellation)
    {
        if (network.Timeline is not null)
            return PeriodAssessor.Assess(network, plan, options, cancellation);
        var links = Enumerable.Range(0, network.Links.Count).ToArray();
        var capacities = Array.ConvertAll(links, link => network.Requirements.MaxUtilisation * plan.Installed(network, link));
        var routes = PlanRoutes.Of(network, capacities, options, cancellation);
        var scenarios = AssessEach(network, capacities, routes, options, cancellation);

        options.Progress?.Invoke(new("Finding the headroom", 0, 0));
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeForHeadroom);
        var headroom = network.HasWholeRoutes ? null : Headroom.Of(network, capacities, routes.Measure(network), deadline.Token);
        cancellation.ThrowIfCancellationRequested();

        if (network.HasWholeRoutes && new WholeService(network, capacities, cancellation) is var whole)
            scenarios = [.. scenarios.Select((split, index) => whole.Correct(index, split))];
        List<string> breaches = [], notes = [.. plan.Notes];
        if (network.HasWholeRoutes)
            notes.Add("No headroom is given where routes must be whole. --scale-demand tests any one factor.");
        else if (headroom is null)
            notes.Add("The network is too large for its headroom to be found. --scale-demand tests any one factor.");
        var prices = Array.ConvertAll(links, link => PriceOf(network.Links[link], plan.Modules[link]));
        if (Array.FindAll(links, link => prices[link] is null) is { Length: > 0 } withdrawn)
            notes.Add($"The plan's modules on {Wording.Links(network, withdrawn)} could not be bought now. They are kept, at no price.");
        if (network.Commodities.Any(commodity => commodity.UnmetCost is not null))
            notes.Add("Demands that have an unmet_cost may go unserved, so they do not decide whether the plan fits.");
        if (DesignChecker.CheckBudget(network, prices.Sum() ?? 0) is { } overspent)
            breaches.Add($"The plan's {overspent}.");
        if (Array.FindAll(links, link => !network.Links[link].IsSatisfiedBy(plan.Installed(network, link))) is { Length: > 0 } small)
            breaches.Add($"The plan leaves {Wording.Links(network, small)} below the min_capacity.");
        return new PlanAssessment(scenarios, breaches, notes) { Headroom = headroom };
    }

    /// <summary>
    /// Each scenario in turn, served as well as it can be. After a failure, the traffic starts from its intact paths. A failure
    /// of links that had no capacity changes nothing, and gets the intact loading itself.
    /// </summary>
    public static IEnumerable<Loading> ServeEach(Network network, double[] capacities, CancellationToken cancellation) =>
        ServeEach(network, capacities, Enumerable.Range(0, network.Scenarios.Length), _ => [], cancellation);

    /// <summary>The same for chosen scenarios, each after its intact one, whose traffic starts from the routes given for it.</summary>
    private static IEnumerable<Loading> ServeEach(
        Network network, double[] capacities, IEnumerable<int> chosen, Func<int, Route[]> startOf, CancellationToken cancellation)
    {
        Loading? intact = null;
        foreach (var index in chosen)
        {
            cancellation.ThrowIfCancellationRequested();
            var scenario = network.Scenarios[index];
            if (scenario is { Failure: not null, FailedSite: < 0 } && !network.DropsUnprotected
                && scenario.FailedLinks.All(link => capacities[link] == 0))
            {
                yield return intact!;
                continue;
            }

            var loading = new Loading(network, scenario, capacities);
            if (scenario.Failure is null)
                (intact = loading).Follow(startOf(index));
            else
                loading.Follow(intact!);
            ServiceProgram.Serve(loading, cancellation);
            yield return loading;
        }
    }

    /// <summary>Only a scenario for which no routes are found needs the slower search for what goes unserved, and why.</summary>
    private static ScenarioAssessment[] AssessEach(
        Network network, double[] capacities, PlanRoutes routes, AssessOptions options, CancellationToken cancellation)
    {
        var displaced = Displacement.InEach(network, routes.Fitting);
        var scenarios = Array.ConvertAll(network.Scenarios, scenario => new ScenarioAssessment(scenario.Name, 0, [], [], []));
        var hasOptional = network.Commodities.Any(commodity => commodity.UnmetCost is not null);
        int[] doubtful =
        [
            .. Enumerable.Range(0, scenarios.Length).Where(index => hasOptional || routes.Fitting[index] is null)
                .SelectMany(index => new[] { network.IntactOf(index), index }).Distinct(),
        ];
        var byScenario = new Dictionary<Scenario, ScenarioAssessment>();
        var loadings = ServeEach(network, capacities, doubtful, index => routes.Fitting[index] ?? routes.Hints[index] ?? [], cancellation);
        if (doubtful.Length > 0)
            options.Progress?.Invoke(new("Finding what does not fit", 0, doubtful.Length));
        foreach (var (index, loading) in doubtful.Zip(loadings))
        {
            var found = byScenario[network.Scenarios[index]] = byScenario.GetValueOrDefault(loading.Scenario)
                ?? Describe(loading, cancellation) with { OptionalUnserved = OptionalLoss(loading, cancellation) };
            scenarios[index] = found with { Name = scenarios[index].Name };
            options.Progress?.Invoke(new("Finding what does not fit", byScenario.Count, doubtful.Length));
        }

        return
        [
            .. scenarios.Select((found, index) => found.Unserved > 0 || routes.Fitting[index] is not { } own ? found : found with
            {
                Routes = SolveResult.Describe(network, network.Scenarios[index].Table, own),
                Displaced = displaced[index],
            }),
        ];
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
    public static double? PriceOf(Link link, IReadOnlyList<ModuleCount> modules)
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
