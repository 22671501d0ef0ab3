namespace NetDesign.Mip;

/// <summary>The row that limits what modules and setup cost. Without a budget, its entries are left out.</summary>
internal sealed class BudgetRow
{
    private readonly int row = -1;
    private readonly double unit = 1;
    private readonly double limit;

    public BudgetRow(MipModel model, Network network)
        : this(model, network.Requirements.Budget, "budget")
    {
    }

    public BudgetRow(MipModel model, double? most, string name)
    {
        limit = DesignChecker.SpendingLimit(most);
        if (most is not { } budget)
            return;
        unit = Scaling.UnitFor(budget, budget / Scaling.SafeRatio);
        row = model.AddRow(name, double.NegativeInfinity, budget / unit);
        model.NoteUnit($"row {name}", unit);
    }

    /// <summary>What alone costs more than the budget needs no column, and keeps its large number out of the row.</summary>
    public bool Affords(double cost) => cost <= limit;

    public MipEntry EntryFor(double cost) => new(row, cost / unit);
}
