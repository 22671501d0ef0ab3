using NetDesign.Mip;
using NetDesign.Verification;

namespace NetDesign.Tests.General;

/// <summary>
/// Random combinations of the general model, against <see cref="DefinitionMip"/>. NETDESIGN_GENERAL_CASES sets how many
/// the first test solves, and NETDESIGN_GENERAL_SEED the first seed.
/// </summary>
public sealed class AgreementWithDefinitionsTests(ITestOutputHelper output)
{
    private static readonly int FirstSeed = Setting("NETDESIGN_GENERAL_SEED", 0);

    [Fact]
    public void The_default_method_proves_the_optimum() =>
        Run(Setting("NETDESIGN_GENERAL_CASES", 300),
            (network, seed, optimum) => Fault(network, seed, SolveMethod.Auto, optimum));

    [Fact]
    public void A_gap_too_small_for_the_ascent_is_closed_by_simplex() =>
        Assert.Null(Fault(new GeneralNetworks(961).Create(), 961, SolveMethod.Auto, optimum: 382));

    [Fact]
    public void The_methods_of_the_thesis_prove_it_where_there_are_no_scenarios() => Run(200, (network, seed, optimum) =>
        Fault(network, seed, seed % 3 == 0 ? SolveMethod.Bc : seed % 3 == 1 ? SolveMethod.Bpc1 : SolveMethod.Bpc2, optimum),
        network => network.Scenarios.Length == 1);

    [Fact]
    public void The_exported_models_have_the_same_optimum() => Run(80, (network, seed, optimum) =>
    {
        var small = network.Scenarios.Length * network.Staircases.Sum(stairs => stairs.Top) < 100;
        var exported =
            DefinitionMip.Solve(small ? LevelModel.Build(network) : PlainModel.Build(network, (PlainVariant)(seed % 3)));
        return Agree(exported, optimum) ? null : $"the export gives {exported}";
    });

    internal static int Setting(string name, int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : usual;

    internal static bool Agree(double cost, double optimum) =>
        cost == optimum || Math.Abs(cost - optimum) <= 2e-6 * Math.Min(cost, optimum) + 1e-6;

    internal static string Fault(Network network, int seed, SolveMethod method, double optimum)
    {
        var result = SerialSolver.SolvePresolved(
            network, new SolveOptions { Method = method, Seed = seed, NodeLimit = 20_000, Workers = 1 + seed % 2 });
        var fault = result.Status is not (SolveStatus.Optimal or SolveStatus.Infeasible) ? "nothing is proven"
            : !Agree(result.Objective ?? double.PositiveInfinity, optimum) ? "the cost is wrong"
            : Math.Max(result.Bound, result.RootBound ?? 0) > optimum * (1 + 1e-7) + 1e-6 ? "a bound is too high"
            : result.Notes.Any(note => note.Contains("rejected", StringComparison.Ordinal)) ? "a design was rejected"
            : result.Objective is null ? null
            : ResultVerifier.Verify(network, result);
        return fault is null
            ? null
            : $"{fault}: {result.Status}, {result.Objective} >= {result.Bound} after {result.Nodes} nodes";
    }

    private void Run(int count, Func<Network, int, double, string> fault, Predicate<Network> suits = null)
    {
        var (faults, feasible) = (new List<string>(), new List<Network>());
        foreach (var seed in Enumerable.Range(FirstSeed, count))
        {
            var network = new GeneralNetworks(seed).Create();
            if (suits?.Invoke(network) == false)
                continue;
            var optimum = DefinitionMip.Solve(network);
            if (double.IsFinite(optimum))
                feasible.Add(network);
            string found = null;
            if ((Record.Exception(() => found = fault(network, seed, optimum))?.ToString() ?? found) is { } what)
                faults.Add($"seed {seed} ({string.Join(", ", network.Features)}), optimum {optimum}: {what}");
        }

        var used = feasible.SelectMany(network => network.Features).CountBy(feature => feature).ToList();
        output.WriteLine(
            $"{count} cases, {feasible.Count} feasible: {string.Join(", ", used.Select(each => $"{each.Key} {each.Value}"))}");
        Assert.True(faults.Count == 0, $"{faults.Count} faults:\n{string.Join('\n', faults.Take(20))}");
        Assert.True(count < 80 || used.Count == (suits is null ? 10 : 7), "Some part of the model was in no feasible case.");
    }
}
