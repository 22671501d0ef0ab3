namespace NetDesign.Mip;

/// <summary>
/// The textbook MIP of a network with periods. Each period has a <see cref="PlainModel"/> of its own, whose names end in _t1, _t2 and
/// so on. Its y are the modules in use, which are free. They cannot exceed the sum of the n, the modules bought so far, and a
/// binary z pays a link's setup. It is built from the modules, and uses none of the solver's purchases.
/// </summary>
internal sealed class PeriodModel
{
    private const double Infinity = double.PositiveInfinity;

    private readonly Network network;
    private readonly Timeline timeline;
    private readonly MipModel model;

    /// <summary>By period, link and module type, the row that limits the modules in use; -1 where none is of use.</summary>
    private readonly int[][][] useRows;

    /// <summary>The most modules of each type that any period can use on each link.</summary>
    private readonly double[][] useful;

    private readonly BudgetRow[] budgets;
    private readonly BudgetRow total;

    private PeriodModel(Network network, PlainVariant variant)
    {
        (this.network, timeline, model) = (network, network.Timeline!, new MipModel { Offset = network.ConstantCost });
        useful = [.. network.Links.Select(link => new double[link.Modules.Count])];
        useRows = [.. timeline.Periods.Select((_, period) => AddPeriod(period, variant))];
        budgets = [.. timeline.Periods.Select((period, index) => new BudgetRow(model, period.Budget, $"budget_t{index + 1}"))];
        total = new BudgetRow(model, network);
        for (var link = 0; link < useful.Length; link++)
            AddPurchases(link);
    }

    public static MipModel Build(Network network, PlainVariant variant) => new PeriodModel(network, variant).model;

    private int[][] AddPeriod(int period, PlainVariant variant)
    {
        var (own, suffix) = (timeline.Networks[period], $"_t{period + 1}");
        var free = own.Links.Select(link => link with { SetupCost = 0, Modules = [.. link.Modules.Select(module => module with { Cost = 0 })] });
        var part = PlainModel.Build(new Network(own.Nodes, free, own.Commodities, 0, own.Requirements), variant, out var modules);
        MipModel.RequireRoomFor(model.Columns.Count + (double)part.Columns.Count * (timeline.Periods.Length - period));
        var (first, rowOf) = (model.Rows.Count, new Dictionary<int, int>());
        foreach (var row in part.Rows)
            model.AddRow(row.Name + suffix, row.Lower, row.Upper);
        part.Units.ForEach(unit => model.NoteUnit(unit.What + suffix, unit.Unit));
        int[][] rows = [.. modules.Select((columns, link) => columns.Select((column, type) => column < 0 ? -1 : AddUseRow(link, type, column)).ToArray())];
        foreach (var (index, column) in part.Columns.Index())
        {
            var use = rowOf.GetValueOrDefault(index, -1);
            model.AddColumn(
                column with { Name = column.Name + suffix, Cost = timeline.Discounts[period] * column.Cost, IsInteger = column.IsInteger && use < 0 },
                [.. part.EntriesOf(index).ToArray().Select(entry => entry with { Row = first + entry.Row }), new(use, 1)]);
        }

        return rows;

        int AddUseRow(int link, int type, int column)
        {
            useful[link][type] = Math.Max(useful[link][type], part.Columns[column].Upper);
            return rowOf[column] = model.AddRow($"use_l{link + 1}_m{type + 1}{suffix}", -Infinity, 0);
        }
    }

    private void AddPurchases(int index)
    {
        var (link, name, periods) = (network.Links[index], $"l{index + 1}", timeline.Periods.Length);
        var countRow = link.MaxModules is { } most ? model.AddRow($"modules_{name}", -Infinity, most) : -1;

        // A setup may not be paid from the budget of a period that buys nothing on the link.
        int[] someRows = [.. timeline.Periods.Select((own, period) =>
            link.SetupCost > 0 && timeline.Periods.Any(each => each.Budget is not null) ? model.AddRow($"bought_{name}_t{period + 1}", 0, Infinity) : -1)];
        var setups = Array.ConvertAll(someRows, row => new List<MipEntry> { new(row, -1) });
        foreach (var (type, module) in link.Modules.Index().Where(each => useful[index][each.Index] > 0))
        {
            var (own, limit) = ($"{name}_m{type + 1}", useful[index][type]);
            var typeRow = module.MaxCount is { } count ? model.AddRow($"count_{own}", -Infinity, count) : -1;
            for (var period = 0; period < periods; period++)
            {
                var setupRow = link.SetupCost > 0 ? model.AddRow($"setup_{own}_t{period + 1}", -Infinity, 0) : -1;
                Array.ForEach(setups[..(period + 1)], entries => entries.Add(new(setupRow, -limit)));
                var serving = useRows[period..].Select(rows => new MipEntry(rows[index][type], -1));
                AddColumn($"n_{own}", period, module.Cost, limit, [.. serving, new(countRow, 1), new(typeRow, 1), new(setupRow, 1), new(someRows[period], 1)]);
            }
        }

        for (var period = 0; period < periods && link.SetupCost > 0; period++)
            AddColumn($"z_{name}", period, link.SetupCost, 1, setups[period]);
    }

    private void AddColumn(string name, int period, double price, double most, List<MipEntry> entries)
    {
        if (budgets[period].Affords(price) && total.Affords(price))
        {
            model.AddColumn(
                new MipColumn($"{name}_t{period + 1}", timeline.Discounts[period] * price, 0, most, IsInteger: true),
                [.. entries, budgets[period].EntryFor(price), total.EntryFor(price)]);
        }
    }
}
