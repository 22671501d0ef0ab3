namespace NetDesign.Relaxation.Cuts;

/// <summary>The solution that cuts are to remove: shares of levels and amounts of flow, kept sparsely.</summary>
internal sealed class FractionalPoint(FlowModel model)
{
    private const double Negligible = 1e-9;

    public List<(int Level, double Capacity, double Share)>[] Levels { get; } = [.. model.Links.Select(_ => new List<(int, double, double)>())];

    public List<(int Flow, double Amount)>[] Flows { get; } = [.. Enumerable.Range(0, 2 * model.Links.Length).Select(_ => new List<(int, double)>())];

    /// <summary>Each link's mean capacity.</summary>
    public double[] Capacities { get; } = new double[model.Links.Length];

    public void Clear()
    {
        Array.ForEach(Levels, levels => levels.Clear());
        Array.ForEach(Flows, flows => flows.Clear());
        Array.Clear(Capacities);
    }

    public void AddLevel(int link, int level, double share)
    {
        if (share <= Negligible)
            return;
        Levels[link].Add((level, model.Stairs[link].Capacity(level), share));
        Capacities[link] += share * model.Stairs[link].Capacity(level);
    }

    public void AddFlow(int arc, int flow, double amount)
    {
        if (amount > Negligible * model.Amounts[flow])
            Flows[arc].Add((flow, amount));
    }

    public double Violation(Cut cut)
    {
        var violation = cut.RightSide;
        foreach (var term in cut.Terms)
        {
            if (term.HasLevels)
            {
                foreach (var (level, _, share) in Levels[term.Link])
                    violation -= share * term.TabledCoefficient(level);
            }

            for (var arc = 2 * term.Link; term.FlowCoefficient != 0 && arc <= 2 * term.Link + 1; arc++)
            {
                foreach (var (flow, amount) in Flows[arc])
                    violation -= amount * cut.FlowCoefficient(term, arc, flow);
            }
        }

        return violation;
    }
}
