using NetDesign.Assessment;
using NetDesign.Mip;
using NetDesign.Tests.General;

namespace NetDesign.Tests.Routes;

/// <summary>
/// Random combinations of the rules on routes and the general model, against <see cref="PathMip"/>. NETDESIGN_ROUTE_CASES sets
/// how many the first test solves, and NETDESIGN_ROUTE_SEED the first seed.
/// </summary>
public sealed class AgreementWithPathsTests(ITestOutputHelper output)
{
    private static readonly int FirstSeed = AgreementWithDefinitionsTests.Setting("NETDESIGN_ROUTE_SEED", 0);
    private static readonly int Cases = AgreementWithDefinitionsTests.Setting("NETDESIGN_ROUTE_CASES", 200);

    private static readonly string[] Rules =
    [
        Feature.MaxHops, Feature.MaxLength, Feature.MaxLatency, Feature.Paths, Feature.Protection, Feature.Transit, Feature.TransitCost,
        Feature.LinkWeights, Feature.Routing, Feature.RoutingUnit,
    ];

    [Fact]
    public void The_search_proves_the_optimum() =>
        Run(Cases, Uses.Solve, (network, seed, optimum) => AgreementWithDefinitionsTests.Fault(network, seed, SolveMethod.Auto, optimum));

    [Fact]
    public void The_exported_models_have_the_same_optimum() => Run(Cases / 5, Uses.Export, (network, seed, optimum) =>
    {
        var small = network.Scenarios.Length * network.Staircases.Sum(stairs => stairs.Top) < 60;
        var exported = DefinitionMip.Solve(small ? LevelModel.Build(network) : PlainModel.Build(network, (PlainVariant)(seed % 3)));
        return AgreementWithDefinitionsTests.Agree(exported, optimum) ? null : $"the export gives {exported}";
    });

    /// <summary>The plan for the network without its rules fits exactly if the model can route on it with nothing more bought.</summary>
    [Fact]
    public void An_assessment_keeps_the_rules() => Run(Cases / 4, Uses.Assess, (network, seed, _) =>
    {
        var unruled = new GeneralNetworks(seed).Create();
        if (SerialSolver.SolvePresolved(unruled, new SolveOptions { Gap = 0.2 }) is not { Objective: not null } result)
            return null;
        var plan = Plan.Of(network, result);
        var links = network.Links.Select((link, index) => link with { Modules = [], MinCapacity = 0, ExistingCapacity = plan.Installed(network, index) });
        var fits = double.IsFinite(PathMip.Solve(new Network(network.Nodes, links, network.Commodities).WithRequirements(network.Requirements)));
        var unserved = Assessor.Assess(network, plan, default).Scenarios.Max(scenario => scenario.Unserved);
        return fits == (unserved == 0) ? null : $"the assessment leaves {unserved} unserved";
    });

    private void Run(int count, Uses use, Func<Network, int, double, string> fault)
    {
        var (faults, feasible, refused) = (new List<string>(), new List<Network>(), 0);
        foreach (var seed in Enumerable.Range(FirstSeed, count))
        {
            var network = new RuledNetworks(seed).Create();
            if (Record.Exception(() => UnsolvedRules.Refuse(network, use)) is InputException)
            {
                refused++;
                continue;
            }

            var optimum = PathMip.Solve(network);
            if (double.IsFinite(optimum))
                feasible.Add(network);
            string found = null;
            if ((Record.Exception(() => found = fault(network, seed, optimum))?.ToString() ?? found) is { } what)
                faults.Add($"seed {seed} ({string.Join(", ", network.Features)}), optimum {optimum}: {what}");
        }

        var used = feasible.SelectMany(network => network.Features).CountBy(feature => feature).ToDictionary();
        output.WriteLine(
            $"{count} cases, {refused} refused, {feasible.Count} feasible: {string.Join(", ", used.Select(each => $"{each.Key} {each.Value}"))}");
        Assert.True(faults.Count == 0, $"{faults.Count} faults:\n{string.Join('\n', faults.Take(20))}");
        Assert.True(count < 200 || Rules.All(used.ContainsKey), "Some rule was in no feasible case.");
    }
}
