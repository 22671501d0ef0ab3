using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.MDS;
using Point = Microsoft.Msagl.Core.Geometry.Point;

namespace NetDesign.Cli.Report;

/// <summary>Where to draw the nodes. It depends on the instance alone, so the picture holds still while a run changes the design.</summary>
/// <param name="Positions">In any unit, with y pointing up.</param>
/// <param name="IsRing">Whether the nodes stand on a circle around the origin.</param>
internal sealed record NetworkLayout((double X, double Y)[] Positions, bool IsRing = false)
{
    // Stress majorisation takes time and memory in the square of the nodes; beyond this, its starting layout has to do.
    private const int MostNodesRefined = 600;
    private const int MostNodesOnRing = 100;

    public static NetworkLayout Of(Network network)
    {
        if (Given(network.Nodes) is { } given)
            return new(given);

        var count = network.Nodes.Count;
        var pairs = network.Links.Where(link => link.From != link.To)
            .Select(link => (Math.Min(link.From, link.To), Math.Max(link.From, link.To))).Distinct().ToList();

        // Where most nodes are a hop or two apart, distances say nothing, and only a ring keeps links from crossing nodes.
        var dense = count <= MostNodesOnRing && pairs.Count >= 4 * count;
        var spread = count < 4 || pairs.Count == 0 || dense ? null : ByDistance(count, pairs);
        return new(spread ?? Ring(count), IsRing: dense);
    }

    private static (double X, double Y)[]? Given(IReadOnlyList<Site> nodes)
    {
        if (nodes.Count == 0 || !nodes.All(node => node is { X: { } x, Y: { } y } && Math.Abs(x) + Math.Abs(y) <= Limits.Magnitude))
            return null;
        var points = nodes.Select(node => (X: node.X!.Value, Y: node.Y!.Value)).ToArray();

        // Some files give every node the same placeholder.
        if (2 * points.Distinct().Count() <= points.Length)
            return null;

        // A degree of longitude shrinks towards the poles. Whole numbers are taken for a grid.
        var degrees = points.All(point => Math.Abs(point.X) <= 180 && Math.Abs(point.Y) <= 80) && points.Any(point => !double.IsInteger(point.Y));
        var shrink = degrees ? Math.Cos(double.DegreesToRadians(points.Average(point => point.Y))) : 1;
        return Array.ConvertAll(points, point => (point.X * shrink, point.Y));
    }

    private static (double X, double Y)[] Ring(int count) =>
        [.. Enumerable.Range(0, count).Select(node => double.SinCosPi(2.0 * node / count))];

    /// <summary>Multidimensional scaling: distances on the page follow hop counts.</summary>
    private static (double X, double Y)[]? ByDistance(int count, List<(int From, int To)> pairs)
    {
        var graph = new GeometryGraph();
        var nodes = Enumerable.Range(0, count).Select(_ => new Node(CurveFactory.CreateCircle(10, new Point()))).ToArray();
        foreach (var node in nodes)
            graph.Nodes.Add(node);
        foreach (var (from, to) in pairs)
            graph.Edges.Add(new Edge(nodes[from], nodes[to]));

        var refine = count <= MostNodesRefined;
        var settings = new MdsLayoutSettings { IterationsWithMajorization = refine ? 60 : 0, RemoveOverlaps = refine, RunInParallel = false };
        new MdsGraphLayout(settings, graph).Run();
        var points = Array.ConvertAll(nodes, node => (node.Center.X, node.Center.Y));
        return points.All(point => double.IsFinite(point.X + point.Y)) ? points : null;
    }
}
