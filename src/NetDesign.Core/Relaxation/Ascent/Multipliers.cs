namespace NetDesign.Relaxation.Ascent;

/// <summary>A point of the ascent: the potentials of all flows, and a price for each of its cuts.</summary>
internal sealed record Multipliers : WarmStart
{
    public Multipliers(float[] potentials, float[] cutPrices) => (Bulk, CutPrices) = (potentials, cutPrices);

    public float[] Potentials => Bulk;

    /// <summary>Cuts beyond its end have no price.</summary>
    public float[] CutPrices { get; init; }

    public override float[] Remainder => CutPrices;

    public override long OtherBytes => sizeof(float) * CutPrices.Length;

    /// <summary>The point at which an ascent made this estimate.</summary>
    public static Multipliers Of(Estimate estimate) => (Multipliers)estimate.Start;
}
