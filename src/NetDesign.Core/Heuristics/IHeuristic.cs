using NetDesign.Jobs;

namespace NetDesign.Heuristics;

/// <summary>
/// A way to find designs. List it in <see cref="Portfolio"/>. One that cannot work on every problem says what it needs in a
/// static <c>Serves(Problem)</c>. One object belongs to one worker, and may keep state.
/// </summary>
internal interface IHeuristic
{
    /// <summary>
    /// Hands what it finds to the <see cref="Designer"/>. It charges its work to the meter, starts no new step beyond
    /// <paramref name="workLimit"/>, and draws only from <paramref name="random"/>, so that runs repeat.
    /// </summary>
    void Run(Elite[] elites, Random random, double workLimit);
}
