namespace NetDesign.Heuristics;

/// <summary>A commodity with its amount in whole quanta of load.</summary>
internal readonly record struct Parcel(int Commodity, int Destination, int Quanta);

/// <summary>
/// The commodities of each demand table, grouped by origin. Amounts are counted in whole quanta, so that millions of changes
/// to a flow leave no rounding behind, and a link that was emptied is exactly empty.
/// </summary>
internal sealed class OriginDemands
{
    /// <summary>
    /// No load may pass this, which leaves room in 32 bits for sums. All demand comes to at most half of it.
    /// </summary>
    public const int MostQuanta = 1 << 28;

    private readonly Parcel[][][] parcels;

    public OriginDemands(Problem problem)
    {
        // A power of ten makes amounts such as 0.1 whole, so that they can fill a module exactly.
        var room = MostQuanta / 2 / problem.TotalDemand;
        var tens = Math.Pow(10, Math.Floor(Math.Log10(room / 2)));
        Scale = tens * Math.ScaleB(1, Math.ILogB(room / tens));
        Origins =
        [
            .. problem.Tables.SelectMany(table => table).Where(each => each.NeedsRouting).GroupBy(each => each.Origin)
                .OrderByDescending(origin => origin.Sum(each => each.Amount * each.Weight)).Select(origin => origin.Key),
        ];
        parcels = Array.ConvertAll(problem.Tables, table =>
        {
            var byOrigin = table.Index().Where(each => each.Item.NeedsRouting).ToLookup(
                each => each.Item.Origin,
                each => new Parcel(each.Index, each.Item.Destination, (int)Math.Ceiling(
                    each.Item.Amount * each.Item.Weight * Scale * (1 - Tolerances.Rounding))));
            return Array.ConvertAll(Origins, origin => byOrigin[origin].OrderByDescending(parcel => parcel.Quanta).ToArray());
        });
    }

    /// <summary>The quanta in a unit of load.</summary>
    public double Scale { get; }

    /// <summary>The node of each lane, those that send most first.</summary>
    public int[] Origins { get; }

    /// <summary>The length of a row; see <see cref="Lanes"/>.</summary>
    public int Width => (Origins.Length + Lanes.Padding - 1) / Lanes.Padding * Lanes.Padding;

    /// <summary>What an origin sends, the largest first.</summary>
    public Parcel[] Of(int table, int lane) => parcels[table][lane];
}
