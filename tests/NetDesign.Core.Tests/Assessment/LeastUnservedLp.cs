using Google.OrTools.LinearSolver;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace NetDesign.Tests.Assessment;

/// <summary>The least unserved amount as an arc-flow LP, solved by GLOP. It shares no code with the assessment.</summary>
internal static class LeastUnservedLp
{
    /// <summary>With <paramref name="mustFit"/>, those commodities are carried in full, and the rest share what is left.</summary>
    public static double Solve(Network network, Scenario scenario, IReadOnlyList<double> capacities, Predicate<Commodity> mustFit = null)
    {
        using var solver = OrSolver.CreateSolver("GLOP");
        var rooms = network.Links.Select((link, index) =>
        {
            Constraint Room() => solver.MakeConstraint(0, scenario.FailedLinks.Contains(index) ? 0 : capacities[index]);
            var forward = Room();
            return new[] { forward, link.Direction == LinkDirection.Undirected ? forward : Room() };
        }).ToArray();

        var total = 0.0;
        foreach (var (index, commodity) in network.Tables[scenario.Table].Index().Where(each => scenario.Carries(each.Item)))
        {
            total += commodity.Amount;
            var balances = network.Nodes.Select(_ => solver.MakeConstraint(0, 0)).ToArray();
            foreach (var end in commodity.Ends)
            {
                var served = solver.MakeNumVar(mustFit?.Invoke(commodity) == true ? Math.Abs(end.Amount) : 0, Math.Abs(end.Amount), "");
                balances[end.Node].SetCoefficient(served, -Math.Sign(end.Amount));
                solver.Objective().SetCoefficient(served, end.Amount > 0 ? -1 : 0);
            }

            foreach (var (link, room) in network.Links.Zip(rooms).Where(each => each.First.From != each.First.To))
            {
                for (var way = 0; way < (link.IsTwoWay ? 2 : 1); way++)
                {
                    var flow = solver.MakeNumVar(0, scenario.Table == 0 ? link.LimitOf(index) : double.PositiveInfinity, "");
                    room[way].SetCoefficient(flow, commodity.Weight);
                    balances[link.From].SetCoefficient(flow, way == 0 ? 1 : -1);
                    balances[link.To].SetCoefficient(flow, way == 0 ? -1 : 1);
                }
            }
        }

        Assert.Equal(OrSolver.ResultStatus.OPTIMAL, solver.Solve());
        return total + solver.Objective().Value();
    }
}
