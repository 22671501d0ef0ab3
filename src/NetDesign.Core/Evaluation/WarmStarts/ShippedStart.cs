using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>
/// A warm start on its way to another process. Only the point to start from travels, as rounded differences from the root's,
/// which every process has in its guide. The receiver relaxes the node again from there, so it takes no bound on trust.
/// </summary>
internal static class ShippedStart
{
    /// <summary>Null for a start that means nothing in another process.</summary>
    public static byte[]? Pack(WarmStart start, RootGuide guide)
    {
        if (start.Remainder is not { } remainder || start.Bulk.Length > guide.Multipliers.Length)
            return null;
        var writer = new SparseWriter();
        writer.Near(start.Bulk, guide.Multipliers);
        writer.Reals(Array.ConvertAll(remainder, number => (double)number));
        return writer.ToArray();
    }

    public static WarmStart? Unpack(byte[] bytes, RootGuide guide, IBounder bounder)
    {
        var reader = new SparseReader(bytes);
        return bounder.StartAt(reader.Near(guide.Multipliers), Array.ConvertAll(reader.Reals(), number => (float)number));
    }
}
