using NetDesign.Evaluation;
using NetDesign.Heuristics;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Tests.Heuristics;

/// <summary>What a heuristic needs of a worker, and the designs that it has handed on.</summary>
internal sealed class HeuristicBench : IDisposable
{
    private readonly Workbench bench;
    private IBounder bounder;

    public HeuristicBench(Network network)
    {
        bench = Workbench.For(Problem.Of(network), new RunSettings(SolveMethod.Auto, false, 0));
        Designer = new Designer(bench.Model.Problem, Meter, design =>
        {
            Assert.Equal(design.Cost, DesignChecker.Check(network, design.Design, out _)?.Cost);
            Designs.Add(design);
        });
    }

    public WorkMeter Meter => bench.Meter;

    public Designer Designer { get; }

    public List<CheckedDesign> Designs { get; } = [];

    public double Ceiling => bench.Model.CostCeiling();

    /// <summary>The one that the root chooses.</summary>
    public IBounder Bounder => bounder ??= SolveRoot();

    public Domain AllLevels() => new(bench.Model.Stairs);

    public void Dispose()
    {
        bounder?.Dispose();
        Designer.Dispose();
        bench.Designer.Dispose();
    }

    private IBounder SolveRoot()
    {
        bench.Outcome.Begin(new Knowledge(double.PositiveInfinity, [], [], null, null), null);
        return new RootContest(bench, AllLevels()).Run().Bounder;
    }
}
