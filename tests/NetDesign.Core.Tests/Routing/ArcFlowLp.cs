using Google.OrTools.LinearSolver;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace NetDesign.Tests.Routing;

/// <summary>The textbook routing LP, solved by GLOP. It shares no code with the router.</summary>
internal static class ArcFlowLp
{
    /// <summary>The least cost of flow, or null if the capacities do not suffice.</summary>
    public static double? Solve(Network network, double[] capacities, double[] extraCosts)
    {
        using var solver = OrSolver.CreateSolver("GLOP");
        var balances = network.Commodities.Select(commodity => network.Nodes.Select((_, node) =>
        {
            var supply = (node == commodity.Origin ? commodity.Amount : 0) - (node == commodity.Destination ? commodity.Amount : 0);
            return solver.MakeConstraint(supply, supply);
        }).ToArray()).ToArray();
        foreach (var (index, link) in network.Links.Index().Where(
            pair => pair.Item.From != pair.Item.To && double.IsFinite(extraCosts[pair.Index])))
        {
            Constraint Capacity() => solver.MakeConstraint(0, capacities[index]);
            var shared = Capacity();
            AddArc(index, link.From, link.To, shared);
            if (link.IsTwoWay)
                AddArc(index, link.To, link.From, link.Direction == LinkDirection.Undirected ? shared : Capacity());
        }

        var status = solver.Solve();
        Assert.True(status is OrSolver.ResultStatus.OPTIMAL or OrSolver.ResultStatus.INFEASIBLE, $"GLOP says {status}");
        return status == OrSolver.ResultStatus.OPTIMAL ? solver.Objective().Value() : null;

        void AddArc(int link, int tail, int head, Constraint capacity)
        {
            for (var commodity = 0; commodity < balances.Length; commodity++)
            {
                var flow = solver.MakeNumVar(0, network.Links[link].LimitOf(commodity), "");
                solver.Objective().SetCoefficient(flow, network.Links[link].UnitCostOf(commodity) + extraCosts[link]);
                capacity.SetCoefficient(flow, 1);
                balances[commodity][tail].SetCoefficient(flow, 1);
                balances[commodity][head].SetCoefficient(flow, -1);
            }
        }
    }
}
