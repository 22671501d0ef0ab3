using NetDesign.Cluster.Wire;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Membership;

/// <summary>What a worker process must be told before its first job.</summary>
internal sealed class RunDescription(string run, Network network, RunSettings settings)
{
    private readonly Lazy<Task<byte[][]>> encoded = new(
        () => Task.Run(() => InstanceHead.Describe(run, network, settings).Select(Codec.Encode).ToArray()));

    /// <summary>The messages, encoded once for all processes, when the first one joins.</summary>
    public Task<byte[][]> Encoded => encoded.Value;
}
