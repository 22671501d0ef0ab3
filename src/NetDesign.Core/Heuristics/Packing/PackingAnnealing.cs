using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>
/// Simulated annealing on whole routes, with no LP and no relaxation. It cools in ever longer rounds, and goes on in each job where
/// it stopped in the last. A round starts from its own best plan, or from a design with split flows.
/// </summary>
internal sealed class PackingAnnealing
{
    /// <summary>The work of the first round and of the longest. Each is half as long again as the last.</summary>
    private const double FirstRound = 2e4, LongestRound = 5e7;

    /// <summary>Flow is charged this share of the price of the capacity that it takes, or it would wander and fill it all.</summary>
    private const double UsageWeight = 0.3;

    /// <summary>The penalty for an overload rises in this many stages of a round.</summary>
    private const int Stages = 40;

    private readonly Problem problem;
    private readonly WorkMeter meter;
    private readonly Action<CheckedDesign> offer;
    private readonly PackingPlan plan;
    private readonly FlowPlacer placer;
    private readonly Repacker repacker;
    private readonly Thermostat thermostat = new();
    private (double Work, double Spent, double StepCost, int Stage) round;

    /// <summary>The cheapest plan so far, and whether it has been offered.</summary>
    private (double Cost, FlowShare[] Shares, bool IsOffered) best = (double.PositiveInfinity, [], true);

    /// <summary>The penalty for overloading a link, in steps. It grows while rounds end overloaded.</summary>
    private double strictness = 2;
    private double charged;

    public PackingAnnealing(Problem problem, WorkMeter meter, Action<CheckedDesign> offer)
    {
        (this.problem, this.meter, this.offer, plan) = (problem, meter, offer, new PackingPlan(problem));
        placer = new FlowPlacer(problem, plan);
        repacker = new Repacker(problem, plan, placer);
    }

    /// <summary>The cost of its best design, with the network's constant.</summary>
    public double LeastCost => best.Cost + problem.ConstantCost;

    private double Energy => plan.Energy + UsageWeight * plan.Usage;

    /// <summary>Anneals until the limit. Each new round asks for a <paramref name="draft"/>, which may be null.</summary>
    public void Run(Func<Design?> draft, Random random, double workLimit)
    {
        while (meter.Spent < workLimit && !meter.IsCancelled && (round.Spent < round.Work || BeginRound(draft(), random)))
        {
            var progress = round.Spent / round.Work;
            if ((int)(Stages * progress) != round.Stage)
            {
                round.Stage = (int)(Stages * progress);
                plan.Reprice(strictness * round.StepCost * (1 + 3 * progress));
            }

            var heat = round.StepCost * thermostat.HeatAt(progress);
            var (most, levelsBefore) = (Energy - heat * Math.Log(1 - random.NextDouble()), plan.LevelsHash);

            // One move hardly changes the usage, so a move can be given up as soon as the rest alone is too high.
            if (repacker.Move(random, most - 0.98 * UsageWeight * plan.Usage) && Energy <= most)
            {
                plan.Commit();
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
            strictness = plan.IsFeasible ? strictness : Math.Min(1e3, 2 * strictness);
        }

        Report();
    }

    private bool BeginRound(Design? draft, Random random)
    {
        // Before a plan has shown which levels count, overloading a link is dearer than any purchase.
        plan.Reprice(round.Work > 0 ? 4 * strictness * round.StepCost : 1 + problem.Staircases.Sum(stairs => stairs.Cost(stairs.Top)));
        var isFilled = repacker.Fill(draft is null ? best.Shares : problem.SharesOf(draft), random, meter.Cancellation);
        meter.Add(problem.ScenarioFlows.Length + Charge());
        if (!isFilled)
            return false;
        Remember();
        var steps = plan.Links.Where(link => link.Level > 0).Select(link => link.Curve.Cost(link.Level) - link.Curve.Cost(link.Level - 1));
        var stepCost = steps.DefaultIfEmpty().Average() is > 0 and var mean ? mean : plan.Cost / problem.ScenarioFlows.Length;
        round = (Math.Clamp(1.5 * round.Work, FirstRound, LongestRound), 0, stepCost > 0 ? stepCost : 1, -1);
        return true;
    }

    private void Remember()
    {
        if (!plan.IsFeasible || !(plan.Cost < best.Cost - Tolerances.SmallestGap * Math.Abs(plan.Cost)))
            return;
        best = (plan.Cost, plan.Shares(), false);
        meter.Add(0.03 * best.Shares.Length);
    }

    private void Report()
    {
        if (best.IsOffered)
            return;
        meter.Add(2 * best.Shares.Length);
        var design = problem.Fit(best.Shares);
        if (design is not null)
            offer(design);
        best = design is null ? (double.PositiveInfinity, [], true) : best with { IsOffered = true };
    }

    private double Charge()
    {
        var total = 0.012 * placer.Steps + 0.04 * plan.Steps;
        (var work, charged) = (total - charged + 0.5, total);
        meter.Add(work);
        return work;
    }
}
