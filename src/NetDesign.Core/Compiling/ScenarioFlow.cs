namespace NetDesign;

/// <summary>
/// What one scenario carries of one commodity, as equal parts that each take a path. A single path is one whole part, routing
/// units are many, and a dedicated commodity is two that keep apart. A commodity that may be split is one part that is not whole.
/// </summary>
/// <param name="Index">Its place in <see cref="Problem.ScenarioFlows"/>.</param>
/// <param name="Scenario">An index into <see cref="Problem.Scenarios"/>.</param>
/// <param name="Set">The scenario's plain flows.</param>
/// <param name="Commodity">An index into those.</param>
/// <param name="Parts">The number of parts.</param>
/// <param name="Load">The capacity that one part takes, where the link has no weight of its own.</param>
/// <param name="IsWhole">Whether a part must stay in one piece.</param>
/// <param name="IsPair">Whether its two parts are a working path and its backup.</param>
internal sealed record ScenarioFlow(
    int Index, int Scenario, FlowSet Set, int Commodity, int Parts, double Load, bool IsWhole, bool IsPair)
{
    /// <summary>Loads that pass a capacity by this share are still counted as fitting, which is more than the checker accepts.</summary>
    public const double Leeway = 4 * (1 - Tolerances.Delivered);

    /// <summary>The arc that stands for leaving the commodity unserved, or -1. A pair takes it with both parts or with none.</summary>
    public int UnmetArc { get; init; } = -1;

    public int Origin => Set.Commodities[Commodity].Origin;

    public int Destination => Set.Commodities[Commodity].Destination;

    /// <summary>Whether it never puts more than one whole part on a link.</summary>
    public bool CrossesOnce => IsWhole && (Parts == 1 || IsPair);

    /// <summary>The capacity that one part takes on an arc.</summary>
    public double LoadOn(int arc) => Set.TreatsCommoditiesAlike ? Load : Load * Set.Links[arc >> 1].WeightOf(Commodity);

    /// <summary>What one part pays on an arc. Only the first scenario pays.</summary>
    public double CostOn(int arc) => Scenario > 0 ? 0
        : Load * Set.Links[arc >> 1].UnitCostOf(Commodity) / (IsPair && arc == UnmetArc ? 2 : 1);

    /// <summary>The most parts on an arc whose link has this capacity, whatever else it carries.</summary>
    public double MostOn(int arc, double capacity)
    {
        if (arc == UnmetArc)
            return Parts;
        var room = Math.Min(capacity / LoadOn(arc), Set.Links[arc >> 1].LimitOf(Commodity) / Load);
        return Math.Min(IsPair ? 1 : Parts, IsWhole ? Math.Floor(room * (1 + Leeway)) : room);
    }

    public int Tail(int arc) => (arc & 1) == 0 ? Set.Links[arc >> 1].From : Set.Links[arc >> 1].To;

    public int Head(int arc) => Tail(arc ^ 1);

    /// <summary>The arcs of a path that is given by its links.</summary>
    public int[] ArcsOf(int[] links)
    {
        var (node, arcs) = (Origin, new int[links.Length]);
        for (var step = 0; step < links.Length; step++)
        {
            arcs[step] = 2 * links[step] + (Set.Links[links[step]].From == node ? 0 : 1);
            node = Head(arcs[step]);
        }

        return arcs;
    }
}

/// <summary>Some parts of a flow on one path. Link l has arc 2l forwards and 2l + 1 backwards.</summary>
internal readonly record struct FlowShare(ScenarioFlow Flow, double Parts, int[] Arcs);
