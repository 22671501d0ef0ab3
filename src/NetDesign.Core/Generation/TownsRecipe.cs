namespace NetDesign.Generation;

/// <summary>All that decides a generated planner's network.</summary>
/// <param name="Towns">The number of towns.</param>
/// <param name="MostDemands">If there are more ordered pairs of towns than this, a random choice of them has a demand.</param>
/// <param name="Direction">That of every link. Where it is directed, each route has one link each way.</param>
/// <param name="HasSetupCosts">Whether a new link costs something before its first module.</param>
/// <param name="Seed">Chooses among the networks of this size. The direction and the setup costs do not change the draw.</param>
internal sealed record TownsRecipe(
    int Towns, int MostDemands = 40_000, LinkDirection Direction = LinkDirection.Bidirected, bool HasSetupCosts = true,
    int Seed = 1)
{
    public int Demands => (int)Math.Min(MostDemands, (long)Towns * (Towns - 1));

    public void Validate()
    {
        var problem = Towns < 3 ? "a planner's network needs at least 3 towns"
            : MostDemands < 1 ? "an instance needs at least 1 commodity"
            : NetworkValidator.SizeProblem(Towns, Towns, Demands);
        if (problem is not null)
            throw new InputException(problem);
    }
}
