using System.Runtime.CompilerServices;

namespace NetDesign.Relaxation.Ascent;

/// <summary>What the <see cref="SpanningTies"/> bid for one link, in single precision.</summary>
internal sealed unsafe class TieBids<T>(FlowModel model)
    where T : struct, ILanes<T>
{
    // The entries after the last tie are zero at every node, so they never bid.
    private readonly int first = model.FirstTie, end = model.Stride;
    private readonly float amount = (float)model.Ties.Amount;
    private bool goesForth;

    /// <summary>What a link with any capacity gains. The arguments are the rows of its two nodes' potentials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Gain(float* from, float* to)
    {
        T forth = default, net = default;
        for (nint tie = first; tie < end; tie += T.Count)
        {
            var drop = T.Load(from + tie) - T.Load(to + tie);
            (forth, net) = (forth + T.Max(drop, default), net + drop);
        }

        var balance = net.Sum();
        goesForth = balance > 0;
        return amount * (forth.Sum() - (goesForth ? 0 : balance));
    }

    /// <summary>Moves the ties that gain on the link of the last <see cref="Gain"/> from one node's imbalance to the other's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Send(float* potentials, float* imbalances, int from, int to)
    {
        (nint tail, nint head) = goesForth ? (from, to) : (to, from);
        for (nint tie = first; tie < end; tie += T.Count)
        {
            var sent = T.WhereGreater(T.Of(amount), T.Load(potentials + tail + tie), T.Load(potentials + head + tie));
            (T.Load(imbalances + tail + tie) - sent).Store(imbalances + tail + tie);
            (T.Load(imbalances + head + tie) + sent).Store(imbalances + head + tie);
        }
    }
}
