namespace NetDesign.Relaxation;

/// <summary>
/// Where a relaxation can begin. Only the kind of bounder that made it knows what it means; others store it and hand it
/// back. No bound depends on it, so it may be rounded or lost.
/// </summary>
internal abstract record WarmStart
{
    /// <summary>The numbers that make up most of its size, if it has any that may be stored roughly.</summary>
    public float[] Bulk { get; init; } = [];

    /// <summary>The rest of it as numbers, for <see cref="IBounder.StartAt"/>. Null if it cannot leave its process.</summary>
    public virtual float[]? Remainder => null;

    /// <summary>The memory that the rest of it takes.</summary>
    public abstract long OtherBytes { get; }
}
