using System.Globalization;
using NetDesign.Evaluation;

namespace NetDesign.Tests.Exactness;

/// <summary>Small public instances against the values in the data's reference.tsv.</summary>
public sealed class ReferenceValueTests
{
    [Theory]
    [InlineData("canad/r01.", 18)]
    [InlineData("std/p33.dat", 2)]
    [InlineData("canad/c33.dow", 1)]
    public void The_known_optimum_is_proved(string prefix, int leastRows)
    {
        var rows = Rows(prefix);
        Assert.True(rows.Length >= leastRows);
        Assert.All(rows, row =>
        {
            var result = Solve(row, new SolveOptions());
            Assert.Equal(row[4] == "inf" ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
            if (result.Objective is { } objective)
                Assert.InRange(objective, Number(row[3]) * (1 - 1e-6), Number(row[4]) * (1 + 1e-6));
        });
    }

    [Theory]
    [InlineData("std/p33.dat")]
    [InlineData("canad/c33.dow")]
    [InlineData("canad/c36.dow")]
    public void The_known_root_bound_is_reproduced(string prefix)
    {
        var row = Rows(prefix).First(row => row[2] != "");
        Assert.Equal(Number(row[2]), Solve(row, new SolveOptions { RootOnly = true }).RootBound.Value, 1e-6 * Number(row[2]));
    }

    private static string[][] Rows(string prefix) =>
        [.. File.ReadLines(Repository.PublicData("reference.tsv"))
            .Where(line => line.StartsWith(prefix, StringComparison.Ordinal))
            .Select(line => line.Split('\t'))];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static SolveResult Solve(string[] row, SolveOptions options)
    {
        var network = NetworkReader.Read(Repository.PublicData(row[0]), new ReadOptions { MaxModules = row[1] == "binary" ? 1 : null });
        var cache = new WarmStartCache(1 << 24);
        return SerialSolver.Solve(
            network, options with { TimeLimit = TimeSpan.FromMinutes(1) }, settings => new Evaluator(Problem.Of(network), settings, cache));
    }
}
