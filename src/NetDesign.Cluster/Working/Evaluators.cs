using NetDesign.Evaluation;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Working;

/// <summary>Prepares a process for a run. Each worker calls the result on its own thread, where the network is first asked for.</summary>
internal delegate Func<IEvaluator> EvaluatorSource(Func<Network> network, RunSettings settings, int workers, long memoryLimitBytes);

internal static class Evaluators
{
    /// <summary>On large instances a worker fills this in a few minutes, after which its memory is flat.</summary>
    private const long CacheBytesPerWorker = 256L << 20;

    /// <summary>The rest is for the pool, the LPs and the garbage collector's slack.</summary>
    private const int MemoryLimitPerCacheByte = 5;

    public static Func<IEvaluator> SharingOneCache(Func<Network> network, RunSettings settings, int workers, long memoryLimitBytes)
    {
        var cache = new WarmStartCache(Math.Min(workers * CacheBytesPerWorker, memoryLimitBytes / MemoryLimitPerCacheByte));
        return () => new Evaluator(network(), settings, cache);
    }
}
