namespace NetDesign.Heuristics;

/// <summary>
/// Whose turn it is among several heuristics. Each gets work in proportion to one more than its wins, which are the jobs in
/// which it found a better design. Favouring recent wins, or the leader still more, showed no gain.
/// </summary>
internal sealed class Rota(int count)
{
    /// <summary>The work of each so far, every job's divided by the claim that it had then. The least goes next.</summary>
    private readonly double[] used = new double[count];
    private readonly int[] wins = new int[count];

    public int Next => used.Index().MinBy(entry => entry.Item).Index;

    public void Book(int heuristic, double work, bool hasWon)
    {
        used[heuristic] += (work + 1) / (wins[heuristic] + 1);
        wins[heuristic] += hasWon ? 1 : 0;
    }
}
