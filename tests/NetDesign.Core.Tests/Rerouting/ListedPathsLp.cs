using Google.OrTools.LinearSolver;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace NetDesign.Tests.Rerouting;

/// <summary>
/// One scenario on the existing capacity, as an LP for GLOP that lists every path. It shares no code with the routers. Each call of
/// <see cref="Minimise"/> keeps its optimum as a constraint, so that several in a row are lexicographic.
/// </summary>
internal sealed class ListedPathsLp : IDisposable
{
    private readonly OrSolver solver = OrSolver.CreateSolver("GLOP");
    private readonly List<(int Commodity, int Start, int[] Links, Variable Flow)> paths = [];
    private readonly Network network;

    /// <summary>With <paramref name="scalesDemand"/>, the demands that must fit are multiplied by <see cref="Factor"/>.</summary>
    public ListedPathsLp(Network network, Scenario scenario, bool scalesDemand = false)
    {
        this.network = network;
        (Utilisation, Factor) = (solver.MakeNumVar(0, 1, ""), solver.MakeNumVar(scalesDemand ? 0 : 1, scalesDemand ? 1e6 : 1, ""));
        var rows = new Dictionary<(int Link, bool Back, int Commodity), Constraint>();
        foreach (var (index, commodity) in network.Tables[scenario.Table].Index().Where(each => scenario.Carries(each.Item)))
        {
            if (scalesDemand && commodity.UnmetCost is not null)
                continue;
            var ends = commodity.Ends.ToDictionary(end => end.Node, _ => solver.MakeConstraint(commodity.UnmetCost is null ? 0 : -1e9, 0));
            foreach (var end in commodity.Ends)
                ends[end.Node].SetCoefficient(Factor, -Math.Abs(end.Amount));
            Cost += (commodity.UnmetCost ?? 0) * commodity.Amount * Factor;
            foreach (var origin in commodity.Ends.Where(end => end.Amount > 0))
                Walk([origin.Node], []);

            void Walk(int[] nodes, (int Link, bool Back)[] steps)
            {
                if (commodity.Ends.Any(end => end.Node == nodes[^1] && end.Amount < 0))
                    Add(nodes, steps);
                if (nodes.Length > 1 && !network.Nodes[nodes[^1]].Transit)
                    return;
                foreach (var (number, link) in network.Links.Index().Where(each => !scenario.FailedLinks.Contains(each.Index)))
                {
                    var next = link.From == nodes[^1] ? link.To : link.IsTwoWay && link.To == nodes[^1] ? link.From : nodes[^1];
                    if (!nodes.Contains(next) && steps.Length < (commodity.MaxHops ?? int.MaxValue))
                        Walk([.. nodes, next], [.. steps, (number, link.From != nodes[^1])]);
                }
            }

            void Add(int[] nodes, (int Link, bool Back)[] steps)
            {
                var flow = solver.MakeNumVar(0, double.PositiveInfinity, "");
                paths.Add((index, nodes[0], [.. steps.Select(step => step.Link)], flow));
                ends[nodes[0]].SetCoefficient(flow, 1);
                ends[nodes[^1]].SetCoefficient(flow, 1);
                Cost += nodes[1..^1].Sum(node => network.Nodes[node].TransitCost) * flow;
                Cost += (steps.Sum(step => network.Links[step.Link].UnitCost) - (commodity.UnmetCost ?? 0)) * flow;
                foreach (var (number, back) in steps)
                {
                    var link = network.Links[number];
                    var room = Row((number, back && link.Direction == LinkDirection.Bidirected, -1), 0);
                    room.SetCoefficient(Utilisation, -link.ExistingCapacity);
                    room.SetCoefficient(flow, link.CommodityWeights?[index] ?? commodity.Weight);
                    Row((number, back, index), link.LimitOf(index)).SetCoefficient(flow, 1);
                }
            }
        }

        Constraint Row((int, bool, int) key, double most) =>
            rows.GetValueOrDefault(key) ?? (rows[key] = solver.MakeConstraint(double.NegativeInfinity, most));
    }

    public Variable Utilisation { get; }

    public Variable Factor { get; }

    public LinearExpr Cost { get; private set; } = new();

    public LinearExpr Length => paths.Select(path => path.Links.Sum(link => network.Links[link].Length ?? 1) * path.Flow).ToArray().Sum();

    /// <summary>What leaves those of these routes whose paths still exist.</summary>
    public LinearExpr Displaced(IEnumerable<Route> intact)
    {
        var sum = new LinearExpr();
        foreach (var path in paths)
        {
            var lost = solver.MakeNumVar(0, double.PositiveInfinity, "");
            solver.Add(lost + path.Flow >= intact.Where(
                route => route.Commodity == path.Commodity && (route.Start ?? path.Start) == path.Start && route.Links.SequenceEqual(path.Links))
                .Sum(route => route.Amount));
            sum += lost;
        }

        return sum;
    }

    public double Minimise(LinearExpr objective)
    {
        solver.Minimize(objective);
        Assert.Equal(OrSolver.ResultStatus.OPTIMAL, solver.Solve());
        var least = solver.Objective().Value();
        solver.Add(objective <= least + 1e-9 * Math.Abs(least) + 1e-10);
        return least;
    }

    public void Dispose() => solver.Dispose();
}
