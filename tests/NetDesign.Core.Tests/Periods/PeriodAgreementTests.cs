using NetDesign.Mip;
using NetDesign.Tests.General;
using NetDesign.Tests.Routes;
using static NetDesign.Tests.General.AgreementWithDefinitionsTests;

namespace NetDesign.Tests.Periods;

/// <summary>
/// Random plans against <see cref="DefinitionMip"/>. NETDESIGN_PERIOD_CASES sets how many the first test solves, and
/// NETDESIGN_PERIOD_SEED the first seed.
/// </summary>
public sealed class PeriodAgreementTests(ITestOutputHelper output)
{
    private static readonly int Cases = Setting("NETDESIGN_PERIOD_CASES", 45);

    [Fact]
    public void The_search_proves_the_optimum() => Run(Cases, seed => new GeneralNetworks(seed).Create(), DefinitionMip.Solve, Search);

    [Fact]
    public void Every_period_keeps_the_rules_on_routes() => Run(Cases / 3, seed => new RuledNetworks(seed).Create(), PathMip.Solve, Search);

    [Fact]
    public void The_exported_models_have_the_same_optimum() => Run(12, seed => new GeneralNetworks(seed).Create(), DefinitionMip.Solve, (network, seed, optimum) =>
        DefinitionMip.Solve(PlainModel.Build(network, (PlainVariant)(seed % 3))) is var exported && Agree(exported, optimum)
            ? null
            : $"the export gives {exported}");

    private static string Search(Network network, int seed, double optimum) => Fault(network, seed, SolveMethod.Auto, optimum);

    private void Run(int count, Func<int, Network> create, Func<Network, double> solve, Func<Network, int, double, string> fault)
    {
        var (faults, feasible) = (new List<string>(), new List<Network>());
        foreach (var seed in Enumerable.Range(Setting("NETDESIGN_PERIOD_SEED", 0), count))
        {
            // Periods refuse routing units, and their factors would not keep amounts at whole multiples.
            var single = create(seed);
            if (single.Tables.Any(table => table.Any(commodity => commodity.RoutingUnit is not null)))
                continue;
            var network = PeriodNetworks.From(single, seed);
            if (Record.Exception(() => UnsolvedRules.Refuse(network, Uses.Solve)) is InputException)
                continue;
            var optimum = solve(network);
            if (double.IsFinite(optimum))
                feasible.Add(network);
            string found = null;
            if ((Record.Exception(() => found = fault(network, seed, optimum))?.ToString() ?? found) is { } what)
                faults.Add($"seed {seed} ({string.Join(", ", network.Features)}), optimum {optimum}: {what}");
        }

        var budgets = feasible.Count(network => network.Requirements.Periods.Any(period => period.Budget is not null));
        var failures = feasible.Count(network => network.Scenarios.Length > network.Tables.Length);
        output.WriteLine($"{count} cases, {feasible.Count} feasible, {budgets} of them with budgets and {failures} with failures");
        Assert.True(faults.Count == 0, $"{faults.Count} faults:\n{string.Join('\n', faults.Take(20))}");
        Assert.True(count < 100 || Math.Min(budgets, failures) > count / 25, "Too few feasible cases have budgets or failures.");
    }
}
