namespace NetDesign.Mip;

internal enum PlainVariant
{
    /// <summary>The thesis's (4.1)-(4.6).</summary>
    Weak,

    /// <summary>With x &lt;= y for every link and commodity.</summary>
    Strong,

    /// <summary>The weak model with one flow for each origin, unless a link has costs or limits by commodity.</summary>
    Aggregated,
}

/// <summary>
/// The textbook MIP, with an integer y for each link and module type. It is built from the modules and never from the
/// staircases, so it is an independent check of them.
/// </summary>
internal static class PlainModel
{
    public static MipModel Build(Network network, PlainVariant variant) =>
        network.Timeline is null ? Build(network, variant, out _) : PeriodModel.Build(network, variant);

    /// <summary>Also gives the column of y by link and module type, or -1 for a module that is never worth buying.</summary>
    public static MipModel Build(Network network, PlainVariant variant, out int[][] moduleColumns)
    {
        var members = FlowBalances.Group(network, byOrigin: variant == PlainVariant.Aggregated);
        var (arcs, columns) = (network.Links.Sum(link => link.IsTwoWay ? 2 : 1), 0.0);
        foreach (var scenario in members)
            columns += (double)scenario.Length * arcs;
        MipModel.RequireRoomFor(columns);
        var model = new MipModel { Offset = network.ConstantCost };
        var groups = FlowBalances.AddRows(model, network, members, shares: variant != PlainVariant.Aggregated);
        var budget = new BudgetRow(model, network);
        moduleColumns = new int[network.Links.Count][];
        for (var index = 0; index < moduleColumns.Length; index++)
        {
            var link = new LinkPart(model, network, index, new LinkFlows(model, network, index, groups), budget);
            link.AddFlows(variant == PlainVariant.Strong);
            moduleColumns[index] = link.AddModules();
        }

        return model;
    }

    /// <summary>The rows and columns of one link.</summary>
    private sealed class LinkPart(MipModel model, Network network, int index, LinkFlows flows, BudgetRow budget)
    {
        private readonly Link link = network.Links[index];
        private readonly string name = $"l{index + 1}";
        private readonly List<int> capacityRows = [];

        /// <summary>
        /// The entries of whatever says that something is bought: the setup variable z if there is one, or else each y.
        /// </summary>
        private readonly List<MipEntry> opening = [];

        private double unit;

        public void AddFlows(bool strong)
        {
            var existing = Usable(link.ExistingCapacity);
            var largestModule = link.Modules.Select(module => Usable(module.Capacity)).DefaultIfEmpty().Max();
            unit = flows.UnitBeside(link.Modules.Select(module => Usable(module.Capacity)).Append(existing));
            model.NoteUnit($"rows capacity_{name}", unit);
            foreach (var crossing in flows.Scenarios)
            {
                var rows = flows.AddCapacityRows(name, crossing, existing / unit);
                capacityRows.AddRange(rows.Distinct());
                foreach (var group in crossing)
                {
                    // Without its linking row, a small flow would fit into a sliver of a module that counts as none.
                    var linked = strong || group.Smallest * group.WeightOn(link) * Scaling.SafeRatio < largestModule;
                    AddFlow(group, rows, linked ? existing / group.LoadOn(link) : double.PositiveInfinity);
                }
            }
        }

        public int[] AddModules()
        {
            var hasSetup = link.SetupCost > 0 && budget.Affords(link.SetupCost);
            var countRow = link is { MaxModules: { } most, Modules.Count: > 1 }
                ? model.AddRow($"modules_{name}", double.NegativeInfinity, most)
                : -1;
            var someRow = hasSetup && opening.Count > 0 ? model.AddRow($"bought_{name}", 0, double.PositiveInfinity) : -1;
            var lacking = link.IsSatisfiedBy(link.ExistingCapacity) ? 0 : link.MinCapacity - link.ExistingCapacity;
            var minimumRow = lacking > 0 ? model.AddRow($"minimum_{name}", 1, double.PositiveInfinity) : -1;
            model.NoteUnit($"row minimum_{name}", lacking > 0 ? lacking : 1);
            List<MipEntry> setup = [new(someRow, -1), budget.EntryFor(link.SetupCost), .. opening];
            var columns = new int[link.Modules.Count];
            foreach (var (type, module) in link.Modules.Index())
            {
                var (useful, own) = (UsefulCount(module), $"{name}_m{type + 1}");
                var setupRow = hasSetup && useful > 0 ? AddSetupRow(own, useful, setup) : -1;
                columns[type] = useful == 0 ? -1 : model.AddColumn(
                    new MipColumn($"y_{own}", module.Cost, 0, useful, IsInteger: true),
                    [
                        .. capacityRows.Select(row => new MipEntry(row, -Usable(module.Capacity) / unit)),
                        new(countRow, 1), new(someRow, 1), new(setupRow, 1),
                            new(minimumRow, Math.Min(1, module.Capacity / lacking)),
                        budget.EntryFor(module.Cost), .. hasSetup ? [] : opening,
                    ]);
            }

            if (hasSetup)
                model.AddColumn(new MipColumn($"z_{name}", link.SetupCost, 0, 1, IsInteger: true), [.. setup]);
            return columns;
        }

        /// <summary>The part of a capacity that flow may use and can fill.</summary>
        private double Usable(double capacity) => Math.Min(network.Requirements.MaxUtilisation * capacity, flows.MostLoad);

        /// <summary>
        /// Adds a group's columns, and linking rows if less than all of it, <paramref name="free"/>, crosses with
        /// nothing bought.
        /// </summary>
        private void AddFlow(FlowGroup group, int[] rows, double free)
        {
            var row = -1;
            for (var direction = 0; direction < rows.Length; direction++)
            {
                // Some optimal routing never sends a commodity both ways, so the directions of an undirected link share
                // the row.
                if (free < group.MostOn(link) && (direction == 0 || link.Direction == LinkDirection.Bidirected))
                {
                    row = model.AddRow($"linking_{LinkFlows.Name(name, group, direction)}", double.NegativeInfinity, free);
                    opening.Add(new MipEntry(row, free - group.MostOn(link)));
                }

                flows.AddFlow(name, group, direction, rows[direction], unit, row);
            }
        }

        private double UsefulCount(ModuleType module)
        {
            if (module.Capacity == 0 || !budget.Affords(link.SetupCost + module.Cost))
                return 0;
            var needed = Math.Max(flows.MostLoad / network.Requirements.MaxUtilisation, link.MinCapacity);
            var count = Math.Ceiling(Math.Max(0, needed - link.ExistingCapacity) / module.Capacity);
            return Math.Min(count, Math.Min(link.MaxModules ?? count, module.MaxCount ?? count));
        }

        /// <summary>
        /// Adds y &lt;= useful * z, and returns the row for y. A large count goes by way of whole batches, because a
        /// z that counts as zero would otherwise admit some modules.
        /// </summary>
        private int AddSetupRow(string own, double useful, List<MipEntry> setup)
        {
            var row = model.AddRow($"setup_{own}", double.NegativeInfinity, 0);
            if (useful <= Scaling.SafeRatio)
            {
                setup.Add(new MipEntry(row, -useful));
                return row;
            }

            var (batch, batchRow) =
                (Math.Ceiling(Math.Sqrt(useful)), model.AddRow($"batches_{own}", double.NegativeInfinity, 0));
            model.AddColumn(new MipColumn($"b_{own}", 0, 0, batch, IsInteger: true), new(row, -batch), new(batchRow, 1));
            setup.Add(new MipEntry(batchRow, -batch));
            return row;
        }
    }
}
