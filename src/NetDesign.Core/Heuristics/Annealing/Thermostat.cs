namespace NetDesign.Heuristics;

/// <summary>
/// How much dearer a move of the annealing may make the plan. Each round cools from hot to cold. No one heat suits all
/// networks, so the next round is hotter if too few moves changed a level, and colder if too many did.
/// </summary>
internal sealed class Thermostat
{
    /// <summary>The first round's heat at its start, and the least and the most for later ones.</summary>
    private const double FirstHeat = 0.2, LeastHeat = 0.05, MostHeat = 2;

    /// <summary>A round ends at this share of the heat that it began with.</summary>
    private const double Cooling = 0.15;

    /// <summary>The share of moves that should change a level.</summary>
    private const double WantedChanges = 0.03;

    /// <summary>The heat is multiplied by this power of the wanted changes over those that were made.</summary>
    private const double Response = 0.6;

    private double startingHeat = FirstHeat;
    private long moves, changes;

    /// <summary>The mean rise in cost that is allowed, in units of a used link's last level's price, when this share of the round is done.</summary>
    public double HeatAt(double progress) => startingHeat * Math.Pow(Cooling, progress);

    public void Count(bool changedLevels) => (moves, changes) = (moves + 1, changes + (changedLevels ? 1 : 0));

    public void EndRound()
    {
        var factor = Math.Pow(WantedChanges * moves / (changes + 1), Response);
        (startingHeat, moves, changes) = (Math.Clamp(startingHeat * factor, LeastHeat, MostHeat), 0, 0);
    }
}
