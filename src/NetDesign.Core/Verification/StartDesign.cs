using NetDesign.Formats.Text;

namespace NetDesign.Verification;

/// <summary>Turns an earlier result into a design to start from.</summary>
internal static class StartDesign
{
    /// <summary>
    /// The cheapest design that carries the result's routes. Only the routes are taken over, so a result stays
    /// useful after prices have changed.
    /// </summary>
    /// <exception cref="InputException">The result has no design, or its routes do not fit this network.</exception>
    public static CheckedDesign From(Network network, SolveResult result)
    {
        if (result.Objective is null)
            throw new InputException("the result to start from has no design");
        return new Place("the design to start from does not fit this instance").Blame(
            () => DesignChecker.Fit(network, RoutesOf(network, result), out var violation) ?? throw new InputException(violation!));
    }

    /// <summary>The result's routes by index. Throws an <see cref="InputException"/> at an unknown id.</summary>
    public static Route[] RoutesOf(Network network, SolveResult result)
    {
        var links = new NameIndex("link", network.Links.Select(link => link.Id));
        var commodities = new NameIndex("commodity", network.Commodities.Select(commodity => commodity.Id));
        return [.. result.Routes.Select(route => new Route(commodities[route.Commodity], route.Amount, [.. route.Links.Select(id => links[id])]))];
    }
}
