using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>
/// Simulated annealing on routes, with no LP and no relaxation: each move lowers or closes a link and reroutes its flow at the
/// true price of the next module. It cools in ever longer rounds, and goes on in each job where it stopped in the last.
/// </summary>
internal sealed class Annealing : IHeuristic
{
    /// <summary>
    /// Flow is charged this share of the price of the capacity that it takes. Otherwise free flow would wander and fill
    /// it all.
    /// </summary>
    private const double UsageWeight = 0.3;

    /// <summary>The work of the first round and of the longest. Each is twice as long as the last.</summary>
    private const double FirstRound = 5e4, LongestRound = 5e7;

    /// <summary>
    /// Paths keep to the links of good designs, those that the root opens by this share, and a random share of the rest.
    /// </summary>
    private const double FaintOpening = 0.02, OtherLinks = 0.1;

    private readonly IBounder? bounder;
    private readonly Designer designer;
    private readonly WorkMeter meter;
    private readonly PathPlan plan;
    private readonly Inserter inserter;
    private readonly Rebuilder rebuilder;
    private readonly Thermostat thermostat = new();
    private Estimate? root;
    private (double Work, double Spent, double StepCost) round;

    // The round's cheapest plan. Its routes are dropped once they have been offered.
    private (double Cost, Route[]? Routes, int[] Levels) best = (double.PositiveInfinity, null, []);
    private double charged;

    /// <summary>Before the root is finished there is no <paramref name="bounder"/>.</summary>
    public Annealing(IBounder? bounder, Designer designer, WorkMeter meter)
    {
        (this.bounder, this.designer, this.meter, plan) = (bounder, designer, meter, new PathPlan(designer.Problem));
        inserter = new Inserter(designer.Problem, plan, meter);
        rebuilder = new Rebuilder(designer.Problem, plan, inserter);
    }

    /// <summary>Its moves see one set of flows, so any routing of those must be a design.</summary>
    public static bool Serves(Problem problem) => problem.HasOnePlainScenario && !problem.HasLinkWeights;

    private bool IsWithinBudget => plan.Spending <= designer.Problem.SpendingLimit;

    private double Energy => plan.Cost + UsageWeight * plan.Usage;

    public void Run(Elite[] elites, Random random, double workLimit)
    {
        while (meter.Spent < workLimit && !meter.IsCancelled)
        {
            if (round.Spent >= round.Work && !BeginRound(elites, random))
                return;
            var heat = round.StepCost * thermostat.HeatAt(round.Spent / round.Work);
            var (most, levelsBefore) = (Energy - heat * Math.Log(1 - random.NextDouble()), plan.LevelsHash);

            // One move hardly changes the usage, so a move can be given up as soon as the cost alone is too high.
            if (rebuilder.Move(random, most - 0.98 * UsageWeight * plan.Usage) && Energy <= most && IsWithinBudget)
            {
                plan.Commit();
                if (plan.Cost < best.Cost * (1 - Tolerances.SmallestGap))
                    Remember();
            }
            else
            {
                plan.Undo();
            }

            thermostat.Count(changedLevels: plan.LevelsHash != levelsBefore);
            round.Spent += Charge();
            if (round.Spent < round.Work)
                continue;
            thermostat.EndRound();
            Report(polish: true);
        }

        if (elites.Length == 0 || best.Cost + designer.Problem.ConstantCost < elites[0].Cost)
            Report(polish: false);
    }

    /// <summary>Starts again from the best design that is known. False if there is none, or it buys or carries nothing.</summary>
    private bool BeginRound(Elite[] elites, Random random)
    {
        if (elites.Length == 0 || designer.Build(elites[0].Levels) is not { CapacityCost: > 0, Design.Routes: not [] } start)
            return false;
        plan.Load(start.Design.Routes);
        var stairs = designer.Problem.Staircases;
        root ??= bounder?.Relax(new Domain(stairs), null, Effort.Dive, double.PositiveInfinity).Estimate;

        // A relaxation that hardly knows the rules on paths is a poor judge of the links that they need.
        inserter.Allow(link => root is null || designer.Problem.HasPathRules || stairs[link].Capacity(0) > 0
            || elites.Any(elite => elite.Levels[link] > 0)
            || root.Costs[link] >= FaintOpening * stairs[link].Cost(Math.Min(1, stairs[link].Top))
            || random.NextDouble() < OtherLinks);
        var steps = start.Design.Levels.Index().Where(link => link.Item > 0)
            .Select(link => stairs[link.Index].Cost(link.Item) - stairs[link.Index].Cost(link.Item - 1));
        round = (Math.Clamp(2 * round.Work, FirstRound, LongestRound), 0, steps.Average());
        best = (double.PositiveInfinity, null, []);
        return true;
    }

    private void Remember()
    {
        best = (plan.Cost, plan.Routes(), plan.Levels());
        meter.Add(0.1 * best.Routes.Length);
    }

    /// <summary>Offers the round's best routes. The LP may find cheaper flows on the same levels, but takes long.</summary>
    private void Report(bool polish)
    {
        if (best.Routes is not null)
            designer.Offer(best.Routes);
        if (polish && best.Levels.Length > 0)
            designer.BuildIfNew(best.Levels);
        best.Routes = null;
    }

    private double Charge()
    {
        var total = 0.01 * inserter.Steps + 0.03 * plan.Steps;
        (var work, charged) = (total - charged + 0.5, total);
        meter.Add(work);
        return work;
    }
}
