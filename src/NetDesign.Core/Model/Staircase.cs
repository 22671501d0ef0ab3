namespace NetDesign;

/// <summary>
/// The levels that a link offers. Level 0 buys nothing; capacity rises and cost never falls from one level to the
/// next. The top level is the first that carries all demand, or the most that can be bought.
/// </summary>
internal abstract class Staircase
{
    public abstract int Top { get; }

    public abstract double Capacity(int level);

    public abstract double Cost(int level);

    /// <summary>How many of each of the link's module types a level buys.</summary>
    public abstract int[] ModuleCounts(int level);

    /// <summary>The lowest level that carries <paramref name="load"/>, or one above the top if none does.</summary>
    public int LevelFor(double load)
    {
        int low = 0, high = Top + 1;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (Tolerances.Fits(load, Capacity(middle)))
                high = middle;
            else
                low = middle + 1;
        }

        return low;
    }

    public static Staircase[] ForAll(IReadOnlyList<Link> links, double totalDemand)
    {
        var mixesLeft = Limits.ModuleMixes;
        var staircases = new Staircase[links.Count];
        for (var index = 0; index < staircases.Length; index++)
        {
            var link = links[index];
            staircases[index] = link.Modules is [{ Capacity: > 0 }]
                ? new UniformStaircase(link, totalDemand)
                : new MixedStaircase(link, totalDemand, ref mixesLeft);
        }

        return staircases;
    }

    protected static InputException TooManyLevels(Link link) => new(
        $"link '{link.Id}' has too many capacity levels "
        + FormattableString.Invariant($"(the limits are {Limits.Levels:N0} on a link and {Limits.ModuleMixes:N0} module mixes in all)")
        + "; use larger modules or limit their number");
}
