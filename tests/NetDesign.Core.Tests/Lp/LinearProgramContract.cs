using NetDesign.Lp;

namespace NetDesign.Tests.Lp;

/// <summary>What every LP engine must do. Optimality is checked by duality on a plain copy of the LP.</summary>
public abstract class LinearProgramContract
{
    private const double Infinity = double.PositiveInfinity;

    private protected abstract ILinearProgram Create(bool scale = true);

    private protected static LpStatus Solve(ILinearProgram lp, Simplex simplex = Simplex.Dual) => lp.Solve(simplex, int.MaxValue, default);

    [Fact]
    public void A_textbook_lp_has_its_known_values_and_duals()
    {
        using var lp = Create();
        lp.AddColumn(-3, 0, Infinity, [], []);
        lp.AddRow(-Infinity, 4, [0], [1]);
        lp.AddRow(-Infinity, 12, [], []);
        lp.AddColumn(-5, 0, Infinity, [1], [2]);
        lp.AddRow(-Infinity, 18, [0, 1], [3, 2]);

        Assert.Equal(LpStatus.Optimal, Solve(lp, Simplex.Primal));
        Assert.Equal(-36, lp.Objective, 1e-9);
        Assert.Equal([2, 6], Rounded(lp.Values));
        Assert.Equal([2, 12, 18], Rounded(lp.Activities));
        Assert.Equal([0, -1.5, -1], Rounded(lp.Duals));
        Assert.Equal([true, false, false], Enumerable.Range(0, 3).Select(lp.IsRowBasic));
        Assert.True(lp.IsColumnBasic(0) && lp.IsColumnBasic(1));
    }

    [Fact]
    public void An_lp_without_rows_columns_or_entries_is_solved()
    {
        using var lp = Create();
        Assert.Equal(LpStatus.Optimal, Solve(lp));
        Assert.Equal(0, lp.Objective);
        lp.AddRow(1, 2, [], []);
        Assert.Equal(LpStatus.Infeasible, Solve(lp));
        lp.Remove([0], []);
        lp.AddColumn(-2, 1, 3, [], []);
        Assert.Equal(LpStatus.Optimal, Solve(lp, Simplex.Primal));
        Assert.Equal((-6, -2), (lp.Objective, lp.ReducedCosts[0]));
        lp.AddRow(-1, 2, [], []);
        Assert.Equal(LpStatus.Optimal, Solve(lp));
        lp.AddRow(0, 2, [0], [1]);
        Assert.Equal(LpStatus.Optimal, Solve(lp));
        Assert.Equal(-4, lp.Objective, 1e-9);
        lp.Remove([0, 1], [0]);
        Assert.Equal(LpStatus.Optimal, Solve(lp));
        Assert.Equal(0, lp.Objective);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_infeasible_lp_is_reported_and_can_be_repaired(bool primal)
    {
        var simplex = primal ? Simplex.Primal : Simplex.Dual;
        using var lp = Create();
        lp.AddColumn(1, 0, 1, [], []);
        lp.AddColumn(2, 0, 1, [], []);
        lp.AddRow(3, Infinity, [0, 1], [1, 1]);
        Assert.Equal(LpStatus.Infeasible, Solve(lp, simplex));
        lp.SetColumnBounds(1, 5, 4);
        Assert.Equal(LpStatus.Infeasible, Solve(lp, simplex));
        lp.SetColumnBounds(1, 0, Infinity);
        Assert.Equal(LpStatus.Optimal, Solve(lp, simplex));
        Assert.Equal(5, lp.Objective, 1e-9);
    }

    [Fact]
    public void Every_solve_after_random_changes_is_optimal_on_several_threads_at_once() => Parallel.For(0, 24, seed =>
    {
        var random = new Random(seed);
        using var mirror = new MirroredLp(Create(scale: seed % 2 == 0), random);
        for (var step = 0; step < 60; step++)
        {
            for (var changes = random.Next(1, 6); changes > 0; changes--)
                mirror.ChangeSomething();
            if (random.Next(6) == 0)
                mirror.Lp.Solve(Simplex.Dual, 1, default);
            Assert.Equal(LpStatus.Optimal, Solve(mirror.Lp, random.Next(2) == 0 ? Simplex.Primal : Simplex.Dual));
            mirror.AssertOptimal();
        }
    });

    [Fact]
    public void A_solve_that_was_stopped_can_be_finished()
    {
        using var lp = Assignment(30);
        using var fresh = Assignment(30);
        Assert.Equal(LpStatus.Stopped, lp.Solve(Simplex.Dual, int.MaxValue, new CancellationToken(true)));
        Assert.Equal(LpStatus.Stopped, lp.Solve(Simplex.Dual, 3, default));
        Assert.Equal(lp.RowCount, lp.Duals.ToArray().Count(double.IsFinite));
        Assert.Equal(LpStatus.Optimal, Solve(lp));
        Assert.Equal(LpStatus.Optimal, Solve(fresh, Simplex.Primal));
        Assert.Equal(fresh.Objective, lp.Objective, 1e-7);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Cancelling_stops_a_solve_that_would_take_minutes(bool primal)
    {
        const int Size = 6000;
        var random = new Random(1);
        using var lp = Create();
        for (var row = 0; row < Size; row++)
            lp.AddRow(1, Infinity, [], []);
        for (var column = 0; column < 2 * Size; column++)
        {
            int[] rows = [.. Enumerable.Range(0, 8).Select(_ => random.Next(Size)).Append(column / 2).Distinct()];
            lp.AddColumn(1 + random.NextDouble(), 0, Infinity, rows, [.. rows.Select(_ => 0.5 + random.NextDouble())]);
        }

        using var source = new CancellationTokenSource(200);
        Assert.Equal(LpStatus.Stopped, lp.Solve(primal ? Simplex.Primal : Simplex.Dual, int.MaxValue, source.Token));
        Assert.Equal(LpStatus.Stopped, lp.Solve(Simplex.Dual, 5, default));
        Assert.InRange(lp.Iterations, 1, 10);
    }

    private protected ILinearProgram Assignment(int size)
    {
        var random = new Random(size);
        var lp = Create();
        for (var row = 0; row < 2 * size; row++)
            lp.AddRow(1, 1, [], []);
        for (var column = 0; column < size * size; column++)
            lp.AddColumn(1 + random.NextDouble(), 0, Infinity, [column / size, size + column % size], [1, 1]);
        return lp;
    }

    private static double[] Rounded(ReadOnlySpan<double> values) => [.. values.ToArray().Select(value => Math.Round(value, 9) + 0.0)];
}

public sealed class PortableProgramTests : LinearProgramContract
{
    private protected override ILinearProgram Create(bool scale = true) => new PortableProgram(scale, 1e-7);
}

public sealed class ClpProgramTests : LinearProgramContract
{
    private protected override ILinearProgram Create(bool scale = true)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "OR-Tools ships no Clp library for Windows.");
        return new ClpProgram(scale, 1e-7);
    }

    [Fact]
    public void The_basis_survives_additions_and_removals()
    {
        using var lp = Assignment(20);
        Solve(lp);
        lp.AddRow(0, 5, [0, 1], [1, 1]);
        lp.AddColumn(100, 0, 1, [0, 40], [1, 1]);
        lp.Remove([], [.. Enumerable.Range(0, 200).Where(column => !lp.IsColumnBasic(column))]);
        Assert.Equal((LpStatus.Optimal, 0), (Solve(lp), lp.Iterations));
        lp.Remove([40], []);
        Assert.Equal((LpStatus.Optimal, 0), (Solve(lp, Simplex.Primal), lp.Iterations));
    }

    [Fact]
    public void A_restored_basis_needs_no_iterations()
    {
        using var lp = Assignment(20);
        Solve(lp);
        var (basis, objective, used) = (lp.SaveBasis(), lp.Objective, lp.Values.IndexOfAnyInRange(0.5, 1.5));
        lp.SetColumnBounds(used, 0, 0);
        lp.AddRow(0, 5, [0, 1], [1, 1]);
        Solve(lp);
        Assert.True(lp.Objective > objective);
        lp.SetColumnBounds(used, 0, double.PositiveInfinity);
        lp.RestoreBasis(basis);
        Assert.Equal((LpStatus.Optimal, 0), (Solve(lp), lp.Iterations));
        Assert.Equal(objective, lp.Objective, 1e-9);
    }
}
