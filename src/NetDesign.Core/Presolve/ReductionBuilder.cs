namespace NetDesign.Presolve;

/// <summary>
/// Collects the links and commodities of a reduced network, and the legs of each earlier commodity. Fields that it does not
/// change are kept; a merged commodity has those of its first member.
/// </summary>
internal sealed class ReductionBuilder(Network earlier)
{
    private readonly List<(Link Link, int Earlier, int Part)> links = [];
    private readonly List<(Commodity First, List<double> Amounts, int Part)> commodities = [];
    private readonly Dictionary<(int Origin, int Destination), int> byEnds = [];
    private readonly Dictionary<int, int> replacements = [];
    private readonly List<Leg>[] legs = [.. earlier.Commodities.Select(_ => new List<Leg>(1))];

    public int Commodities => commodities.Count;

    /// <summary>What the settled links cost, their flow included.</summary>
    public double SettledCost { get; set; }

    /// <summary>Keeps a link, perhaps changed. Only the commodities of the same <paramref name="part"/> need it.</summary>
    public void Keep(int link, Link? changed = null, int part = 0) => links.Add((changed ?? earlier.Links[link], link, part));

    /// <summary>Drops a link whose flow can take a parallel one.</summary>
    public void Replace(int link, int parallel) => replacements[link] = parallel;

    /// <summary>Keeps a commodity as one of its own, so that tables with an entry for each commodity still fit.</summary>
    public void KeepCommodity(int commodity)
    {
        legs[commodity].Add(new CarriedLeg(commodities.Count, IsReversed: false));
        commodities.Add((earlier.Commodities[commodity], [earlier.Commodities[commodity].Amount], 0));
    }

    /// <summary>
    /// Adds a commodity's next leg, and its amount to the reduced commodity with those ends. With <paramref name="eitherWay"/>,
    /// one with the opposite ends serves too.
    /// </summary>
    public void Carry(int commodity, int from, int to, double amount, bool eitherWay = false, int part = 0)
    {
        var isReversed = eitherWay && byEnds.ContainsKey((to, from));
        if (byEnds.TryAdd(isReversed ? (to, from) : (from, to), commodities.Count))
            commodities.Add((earlier.Commodities[commodity] with { Origin = from, Destination = to }, [], part));
        var carrier = byEnds[isReversed ? (to, from) : (from, to)];
        commodities[carrier].Amounts.Add(amount);
        legs[commodity].Add(new CarriedLeg(carrier, isReversed));
    }

    public void Add(int commodity, SettledLeg leg) => legs[commodity].Add(leg);

    /// <summary>
    /// The reduction, without the nodes that nothing touches. Null if a sum has passed one of the size limits.
    /// </summary>
    public IReduction? Build(string summary)
    {
        int[] nodes =
        [
            .. links.SelectMany(kept => new[] { kept.Link.From, kept.Link.To })
                .Concat(commodities.SelectMany(kept => new[] { kept.First.Origin, kept.First.Destination })).Distinct().Order(),
        ];
        var numbers = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        try
        {
            var reduced = new Network(
                nodes.Select(node => earlier.Nodes[node]),
                links.Select(kept => kept.Link with { From = numbers[kept.Link.From], To = numbers[kept.Link.To] }),
                commodities.Select((kept, index) => kept.First with
                {
                    Id = $"merged-{index}",
                    Origin = numbers[kept.First.Origin],
                    Destination = numbers[kept.First.Destination],
                    Amount = PreciseSum.Of(kept.Amounts),
                }),
                earlier.ConstantCost + SettledCost,
                earlier.Requirements);
            return new LegReduction(
                earlier, reduced, summary, legs, [.. links.Select(kept => (kept.Earlier, kept.Part))],
                [.. commodities.Select(kept => kept.Part)], replacements);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
