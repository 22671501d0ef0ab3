using NetDesign.Formats.Sheets;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>Where the sites lie, on the globe or on a plane, and what they allow and charge for transit.</summary>
internal sealed class SiteTable
{
    /// <summary>The mean radius.</summary>
    private const double EarthRadiusKm = 6371.0088;

    private static readonly Dictionary<string, bool> Answers = new[] { "yes y true 1", "no n false 0" }
        .SelectMany((words, index) => words.Split(' ').Select(word => (word, index == 0))).ToDictionary();

    private readonly Table table;
    private readonly TableContext context;
    private readonly bool onGlobe;
    private readonly Dictionary<string, (double X, double Y)?> positions = [];
    private readonly Dictionary<string, (bool Allowed, double Cost)> transits = [];
    private readonly bool hasCoordinates;

    /// <summary>The sites whose position gave a link its length.</summary>
    private readonly HashSet<string> measured = [];

    public SiteTable(Sheet sheet, TableContext context)
    {
        (table, this.context) = (new Table(sheet, TableKinds.Sites, context), context);
        onGlobe = table.Has("latitude") && table.Has("longitude");
        hasCoordinates = onGlobe || (table.Has("x") && table.Has("y"));
        var hasHalf = table.Has("latitude") || table.Has("longitude") || table.Has("x") || table.Has("y");
        if (!hasCoordinates && (hasHalf || !(table.Has("transit") || table.Has("transit_cost"))))
        {
            throw table.Whole.Error(
                $"a table of sites needs the columns latitude and longitude, or x and y. The headings are {table.Headings}; "
                + "say which is which with --column latitude=HEADING and so on");
        }

        var (x, y) = onGlobe ? ("longitude", "latitude") : ("x", "y");
        foreach (var row in table.Rows)
        {
            var name = row.Required("name");
            (double, double)? position = row.Cell(x).IsEmpty && row.Cell(y).IsEmpty
                ? null
                : (Coordinate(row, x), Coordinate(row, y));
            if (!positions.TryAdd(KeyOf(name.Text), position) && positions[KeyOf(name.Text)] != position)
                throw name.Place.Error($"the site {name.Quoted} is listed twice, in different places");
            var transit = (RouteColumns.Word(row, "transit", Answers, "yes or no") ?? true, row.QuantityOrNull("transit_cost") ?? 0);
            if (!transits.TryAdd(KeyOf(name.Text), transit) && transits[KeyOf(name.Text)] != transit)
                throw name.Place.Error($"the site {name.Quoted} is listed twice, with different rules on transit");
        }

        // People mark the hubs and leave the others empty, which would make every site one.
        if (table.Find("transit") is { } column && transits.Values.All(each => each.Allowed)
            && table.Rows.Select(row => row.Cell("transit") is { IsEmpty: false, IsDash: false }).Distinct().Count() == 2)
        {
            throw table.At(column.Heading).Error("some cells say yes and the others are empty, which also allows transit; write yes or no in each");
        }
    }

    public bool Lists(string name) => positions.ContainsKey(KeyOf(name));

    /// <summary>
    /// Along a great circle in kilometres, or straight in the plane's own unit; null if a site has no position.
    /// </summary>
    public double? Distance(string from, string to)
    {
        if (PositionOf(from) is not var (x1, y1) || PositionOf(to) is not var (x2, y2))
            return null;
        measured.UnionWith([from, to]);
        if (!onGlobe)
            return double.Hypot(x2 - x1, y2 - y1);

        // The haversine formula, which stays accurate over short distances.
        var haversine = Math.Pow(double.SinPi((y2 - y1) / 360), 2)
            + double.CosPi(y1 / 180) * double.CosPi(y2 / 180) * Math.Pow(double.SinPi((x2 - x1) / 360), 2);
        var distance = 2 * EarthRadiusKm * Math.Asin(Math.Min(1, Math.Sqrt(haversine)));

        // Machines differ in the last digits of a sine, and a checkpoint must fit the same files on all of them.
        return Math.Round(distance, 3);
    }

    public void AnnounceLengths(int links)
    {
        var how = onGlobe ? "the great-circle distance in km" : "the straight distance";
        context.Notice(
            $"{table.Whole}: taking {how} as the length of {links} link{(links == 1 ? " that has" : "s that have")} none.");
        if (onGlobe)
            context.Compare(new Unit(Units.OfLength, "km", ["km"]), $"the distance from {table.Whole}");
        else if (context.UnitOf(Units.OfLength) is { } unit && !table.HasUnit("x") && !table.HasUnit("y"))
            WarnOfPlaneWithoutUnit(unit);
    }

    /// <summary>
    /// The sites with their coordinates and rules. It says which have none, and which of the table's are not among them.
    /// </summary>
    public List<Site> Locate(IReadOnlyList<Site> sites)
    {
        var located = sites.Select(site => PositionOf(site.Name) is var (x, y) ? site with { X = x, Y = y } : site)
            .Select(site => transits.TryGetValue(KeyOf(site.Name), out var rule) ? site with { Transit = rule.Allowed, TransitCost = rule.Cost } : site)
            .ToList();
        if (hasCoordinates && located.Where(site => site.X is null).Select(site => site.Name).ToList() is [_, ..] missing)
            context.Notice($"Warning: {table.Whole} has no coordinates for {Names.List(missing)}.");
        if (onGlobe && sites.Where(site => PositionOf(site.Name) == (0, 0)).Select(site => site.Name).ToList() is [_, ..] unknown)
        {
            context.Notice($"Warning: {table.Whole} puts {Names.List(unknown)} at latitude 0 and longitude 0, which usually means unknown."
                + (unknown.Exists(measured.Contains) ? " The length of a link, and so its price, depends on it." : ""));
        }

        if (positions.Keys.Except(sites.Select(site => KeyOf(site.Name))).ToList() is [_, ..] unused)
        {
            var losesRule = unused.Exists(name => transits[name] != (true, 0));
            context.Notice($"{(losesRule ? "Warning: " : "")}{table.Whole}: ignoring {Names.List(unused)}, which no link reaches.");
        }

        return located;
    }

    private static string KeyOf(string name) => Names.Visible(name) is var text && text.EndsWith(".0", StringComparison.Ordinal)
        ? SiteIndex.WholeNumber(text) ?? text
        : text;

    private (double X, double Y)? PositionOf(string name) => positions.GetValueOrDefault(KeyOf(name));

    private double Coordinate(Table.Row row, string column) =>
        onGlobe ? Degrees.Read(row.Number(column), column) : row.Number(column).Number(column);

    private void WarnOfPlaneWithoutUnit(Unit unit)
    {
        var (x, y) = (table.Find("x")!.Heading, table.Find("y")!.Heading);
        var mayBeDegrees = positions.Values
            .All(position => position is not var (east, north) || (Math.Abs(east) <= 180 && Math.Abs(north) <= 90));
        var remedy = $"They look like degrees; if they are, add --column longitude={x.Argument} --column latitude={y.Argument}. ";
        context.Notice(
            $"Warning: {table.Whole}: {x.Quoted} and {y.Quoted} have no unit, but their distances count as {unit.Written}. "
            + (mayBeDegrees ? remedy : "")
            + $"If they are in {unit.Written}, say so in the headings, as in 'x ({unit.Written})'.");
    }
}
