namespace NetDesign.Assessment;

/// <summary>
/// Something of which there is only so much: the capacity of a link or of one direction of it, a commodity's limit on
/// an arc, or what a commodity has to send from a site or to deliver there.
/// </summary>
/// <param name="size">How much there is.</param>
/// <param name="link">The link that it belongs to, or -1 at a commodity's end.</param>
/// <param name="capacityOf">The link, if this is its capacity. A unit of flow then takes its weight there, and not one unit.</param>
internal sealed class Quota(double size, int link = -1, Link? capacityOf = null)
{
    public double Size { get; } = size;

    public int Link { get; } = link;

    public double Used { get; set; }

    /// <summary>What one more unit of it would add to the demand served, by the last LP.</summary>
    public double Price { get; set; }

    /// <summary>What is left. A remainder that is only rounding counts as none.</summary>
    public double Room => Size - Used > Tolerances.Rounding * Size ? Size - Used : 0;

    public double TakenBy(Shipper shipper) => capacityOf?.WeightOf(shipper.Index, shipper.Commodity.Weight) ?? 1;
}

/// <summary>A site where a commodity starts or ends, and how much of it may do so there.</summary>
internal sealed record Terminal(int Node, Quota Quota);

/// <summary>A commodity that is to be carried, with its paths.</summary>
internal sealed class Shipper
{
    public Shipper(int index, Commodity commodity)
    {
        (Index, Commodity) = (index, commodity);

        // With one origin and one destination, whatever leaves the one reaches the other, so they share a quota.
        var shared = commodity.Supplies is null ? new Quota(commodity.Amount) : null;
        Origins = TerminalsOf(sign: 1);
        Destinations = TerminalsOf(sign: -1);

        Terminal[] TerminalsOf(int sign) =>
        [
            .. commodity.Ends.Where(end => sign * end.Amount > 0)
                .Select(end => new Terminal(end.Node, shared ?? new Quota(sign * end.Amount))),
        ];
    }

    /// <summary>Its place in its demand table.</summary>
    public int Index { get; }

    public Commodity Commodity { get; }

    public Terminal[] Origins { get; }

    public Terminal[] Destinations { get; }

    public List<LoadedPath> Paths { get; } = [];

    /// <summary>Its limits by arc, as far as its paths have met them.</summary>
    public Dictionary<int, Quota> Limits { get; } = [];

    /// <summary>Whether the data let it go unserved, at a cost.</summary>
    public bool IsOptional => Commodity.UnmetCost is not null;

    /// <summary>Whether no working path leads from any origin to any destination.</summary>
    public bool IsCutOff { get; set; }

    public double Carried => Paths.Sum(path => path.Flow);

    /// <summary>What its paths do not carry; zero if that is no more than the rounding of their sum.</summary>
    public double Missing =>
        Commodity.Amount - Carried is var missing && missing > Tolerances.Feasibility * Commodity.Amount ? missing : 0;

    /// <summary>What is missing, without the digits that the LP cannot know.</summary>
    public double Loss => Carried == 0 ? Commodity.Amount : Rounded(Missing, Commodity.Amount);

    /// <summary>Whether so little is missing that it may be the LP's rounding.</summary>
    public bool IsNearlyServed => Missing <= 10 * ServiceProgram.Precision * Commodity.Amount;

    /// <summary>
    /// Its routes. If it is nearly served they are stretched to the whole amount, which a checker insists on.
    /// </summary>
    public IEnumerable<Route> Routes()
    {
        var stretch = IsNearlyServed && !Tolerances.Deliver(Carried, Commodity.Amount) ? Commodity.Amount / Carried : 1;
        return Paths.Where(path => path.Flow > 0).Select(path => new Route(
            Index, stretch * path.Flow, Array.ConvertAll(path.Arcs, arc => arc >> 1))
        {
            Start = Commodity.Supplies is null ? null : path.Start,
        });
    }

    /// <summary>A part of a whole, rounded to the whole's eleventh digit.</summary>
    public static double Rounded(double part, double whole)
    {
        var power = Math.Pow(10, 10 - Math.Floor(Math.Log10(whole)));
        return double.IsFinite(power) ? Math.Round(part * power) / power : part;
    }
}

/// <summary>A path of a commodity. Arc 2 * link is the link's own direction, and 2 * link + 1 the other.</summary>
internal sealed class LoadedPath(Shipper shipper, int start, int[] arcs, Quota[] quotas)
{
    public Shipper Shipper { get; } = shipper;

    public int Start { get; } = start;

    public int[] Arcs { get; } = arcs;

    public Quota[] Quotas { get; } = quotas;

    public double Flow { get; private set; }

    /// <summary>How much more it could carry.</summary>
    public double Room => Quotas.Min(quota => quota.Room / quota.TakenBy(Shipper));

    /// <summary>How much it could carry with nothing else in the network.</summary>
    public double Width => Quotas.Min(quota => quota.Size / quota.TakenBy(Shipper));

    public void Add(double flow)
    {
        Flow += flow;
        foreach (var quota in Quotas)
            quota.Used += flow * quota.TakenBy(Shipper);
    }

    /// <summary>
    /// Sets the flow to zero and leaves the quotas, which the caller clears all at once so that no rounding stays.
    /// </summary>
    public void Forget() => Flow = 0;
}
