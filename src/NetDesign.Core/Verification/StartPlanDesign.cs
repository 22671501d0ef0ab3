using NetDesign.Formats.Text;

namespace NetDesign.Verification;

/// <summary>The part of <see cref="StartDesign"/> for periods, which takes over a plan's purchases together with its routes.</summary>
internal static class StartPlanDesign
{
    /// <exception cref="InputException">The plan does not fit this network as it stands.</exception>
    public static CheckedDesign From(Network network, SolveResult result)
    {
        var (purchases, indices) = (network.Timeline!.Purchases, new NameIndex("link", network.Links.Select(link => link.Id)));
        var (levels, routes) = (new int[purchases.All.Length], new List<(Route[], Route[][]?)>());
        foreach (var (period, view) in PeriodView.Of(network, result).Index())
        {
            routes.Add((StartDesign.RoutesOf(view.Network, view.Result), StartDesign.ReroutesOf(view.Network, view.Result)));
            foreach (var stated in view.Result.Links)
            {
                var link = indices[stated.Id];
                purchases.Buy(link, period, PeriodView.CountsOf(network.Links[link], stated.Modules), levels);
                purchases.PlaceSetup(link, levels);
            }
        }

        return DesignChecker.Check(network, Timeline.Join(levels, routes), out var violation) ?? throw new InputException(violation!);
    }
}
