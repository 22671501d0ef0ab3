using MessagePack;

namespace NetDesign.Jobs;

/// <summary>The choices that make one flow-cutset inequality.</summary>
/// <param name="Inside">The nodes on one side of the cut.</param>
/// <param name="Signs">For each flow: 1 counts it leaving the inside, -1 entering it, 0 not at all.</param>
/// <param name="Divisor">The capacity by which the inequality is rounded.</param>
/// <param name="Switched">Crossing links, in rising order, that take the other of their two possible terms.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record FlowCutsetDefinition(
    [property: Key(0)] bool[] Inside,
    [property: Key(1)] sbyte[] Signs,
    [property: Key(2)] double Divisor,
    [property: Key(3)] int[] Switched) : CutDefinition;
