using static System.FormattableString;

namespace NetDesign.Search;

/// <summary>Finds what rules out every design at a glance, so that the user hears names and not only "infeasible".</summary>
internal static class Reachability
{
    private const int MostNamed = 20, MostCutOff = 5;

    /// <summary>A sentence for each such obstacle. Scenarios are no longer looked at once it <paramref name="isLate"/>.</summary>
    public static List<string> Problems(Network network, Func<bool>? isLate = null) => network.Timeline is { } timeline
        ? timeline.Networks.Zip(timeline.Periods, (own, period) => Problems(own, isLate).ConvertAll(problem => $"Period '{period.Name}': {problem}"))
            .FirstOrDefault(problems => problems.Count > 0) ?? []
        : [.. MinimumProblems(network), .. PathProblems(network, isLate ?? (() => false))];

    private static List<string> MinimumProblems(Network network)
    {
        var lacking = network.Links.Zip(network.Staircases).Where(each => each.Second.Lowest > each.Second.Top).ToList();
        if (lacking.Count > 0)
        {
            return Some(lacking.ConvertAll(each => Invariant(
                $"Link '{each.First.Id}' has a min_capacity of {each.First.MinCapacity}, but can have at most {each.Second.Installed(each.Second.Top)}.")),
                "links cannot reach their min_capacity");
        }

        var compulsory = network.Staircases.Sum(stairs => stairs.Cost(stairs.Lowest));
        return DesignChecker.CheckBudget(network, compulsory) is null
            ? []
            : [Invariant(
                $"The links' min_capacity alone costs {compulsory}, which is over the budget of {network.Requirements.Budget}.")];
    }

    /// <summary>
    /// Commodities without a path in the intact network; and if there are none, each failure that leaves some without.
    /// </summary>
    private static List<string> PathProblems(Network network, Func<bool> isLate)
    {
        var graph = new Graph(network);
        var intact = network.Scenarios.Where(scenario => scenario.Failure is null)
            .SelectMany(graph.Stranded, (scenario, each) =>
            $"Commodity '{each.Id}'{OfTable(network, scenario)} cannot reach its destination '{each.To}' from '{each.From}'{each.Why}.").ToList();
        if (intact.Count > 0)
            return Some(intact, "commodities cannot reach their destinations");
        var whole = network.Scenarios.Where(scenario => scenario.Failure is null && network.HasWholeRoutes)
            .SelectMany(scenario => WholeObstacles.Of(network, scenario.Table, OfTable(network, scenario), isLate)).ToList();
        if (whole.Count > 0)
            return Some(whole, "commodities have no whole route");
        var fatal = network.Scenarios.Where(scenario => scenario.Failure is not null).TakeWhile(_ => !isLate())
            .Select(scenario => (Scenario: scenario, Stranded: graph.Stranded(scenario)))
            .Where(each => each.Stranded.Count > 0).DistinctBy(each => each.Scenario.Failure);
        return [.. fatal.Take(MostNamed + 1).Select((each, rank) =>
            rank < MostNamed ? Describe(network, each.Scenario, each.Stranded) : "More failures cut demands off.")];
    }

    private static List<string> Some(List<string> sentences, string others) =>
        sentences.Count <= MostNamed
            ? sentences
            : [.. sentences.Take(MostNamed), $"{sentences.Count - MostNamed} more {others}."];

    private static string OfTable(Network network, Scenario scenario) =>
        scenario.Table == 0 ? "" : $" of table '{network.Requirements.MoreDemands[scenario.Table - 1].Name}'";

    private static string Describe(Network network, Scenario scenario, List<Stranding> stranded)
    {
        var words = scenario.Failure!.Split(' ', 2);
        var what = words[0] switch
        {
            "link" => $"Link '{words[1]}' is a single point of failure",
            "site" => $"Site '{words[1]}' is a single point of failure",
            _ => $"No design survives failure '{words[1]}'",
        };
        var named = string.Join(", ", stranded.Take(MostCutOff)
            .Select(each => $"'{each.Id}' from '{each.From}' to '{each.To}'{each.Why}"));
        var more = stranded.Count > MostCutOff ? $" and {stranded.Count - MostCutOff} more" : "";
        return $"{what}: it cuts off {(stranded.Count == 1 ? "demand" : "demands")} {named}{more}{OfTable(network, scenario)}.";
    }

    private readonly record struct Stranding(string Id, string From, string To, string Why);

    /// <summary>The arcs of the links that can have capacity.</summary>
    private sealed class Graph
    {
        private readonly Network network;
        private readonly List<(int Head, int Link)>[] arcs;
        private readonly bool barred;
        private readonly RuleObstacles?[] obstacles;

        public Graph(Network network)
        {
            this.network = network;
            barred = network.Links.Any(link => link.CommodityLimits?.Contains(0) == true);
            obstacles = [.. network.Tables.Select((_, table) => network.HasPathRules || network.HasTransitRules ? new RuleObstacles(network, table) : null)];
            arcs = [.. network.Nodes.Select(_ => new List<(int Head, int Link)>())];
            foreach (var (index, link) in network.Links.Index())
            {
                if (network.Staircases[index].Capacity(network.Staircases[index].Top) <= 0)
                    continue;
                arcs[link.From].Add((link.To, index));
                if (link.IsTwoWay)
                    arcs[link.To].Add((link.From, index));
            }
        }

        /// <summary>
        /// The commodities that must be served, and have an origin or a destination that no path joins to the others.
        /// </summary>
        public List<Stranding> Stranded(Scenario scenario)
        {
            var (stranded, reaches, failed) =
                (new List<Stranding>(), new bool[]?[arcs.Length], new bool[network.Links.Count]);
            foreach (var link in scenario.FailedLinks)
                failed[link] = true;
            var (table, index, rules) = (network.Tables[scenario.Table], 0, obstacles[scenario.Table]);
            bool[] open = rules is null ? [] : [.. network.Staircases.Select((stairs, link) => !failed[link] && stairs.Capacity(stairs.Top) > 0)];
            Func<int, int, bool> joins = (from, to) => (reaches[from] ??= Reach(from, index, failed))[to];
            Func<int, int, bool> joinsByRules = (from, to) => rules!.Join(index, from, to, open);
            for (; index < table.Count; index++)
            {
                if (!scenario.Carries(table[index]) || table[index].UnmetCost is not null)
                    continue;
                if (barred)
                    Array.Clear(reaches);
                if (Gap(table[index], joins) is var (origin, destination))
                    Add(origin, destination, "");
                else if (rules?.Concern(index) == true && Gap(table[index], joinsByRules) is var (from, to))
                    Add(from, to, $" given {rules.Describe(index, from, to)}");
            }

            return stranded;

            void Add(int from, int to, string why) =>
                stranded.Add(new Stranding(table[index].Id, network.Nodes[from].Name, network.Nodes[to].Name, why));
        }

        private static (int Origin, int Destination)? Gap(Commodity commodity, Func<int, int, bool> joins) =>
            commodity.Supplies is { } ends ? Gap(commodity, ends, joins)
            : joins(commodity.Origin, commodity.Destination) ? null
            : (commodity.Origin, commodity.Destination);

        private static (int Origin, int Destination)? Gap(
            Commodity commodity, IReadOnlyList<Supply> ends, Func<int, int, bool> joins)
        {
            var nodes = ends.ToLookup(end => end.Amount > 0, end => end.Node);
            foreach (var origin in nodes[true].Where(origin => !nodes[false].Any(node => joins(origin, node))))
                return (origin, commodity.Destination);
            foreach (var destination in nodes[false].Where(destination => !nodes[true].Any(node => joins(node, destination))))
                return (commodity.Origin, destination);
            return null;
        }

        private bool[] Reach(int origin, int commodity, bool[] failed)
        {
            var reached = new bool[arcs.Length];
            var frontier = new Stack<int>([origin]);
            reached[origin] = true;
            while (frontier.TryPop(out var node))
            {
                foreach (var (head, link) in arcs[node])
                {
                    if (reached[head] || failed[link] || (barred && network.Links[link].LimitOf(commodity) <= 0))
                        continue;
                    reached[head] = true;
                    frontier.Push(head);
                }
            }

            return reached;
        }
    }
}
