using NetDesign.Evaluation;
using NetDesign.Jobs;
using Serilog;

namespace NetDesign.Cluster.Working;

/// <summary>
/// Prepares a process for a run. Each worker calls the result on its own thread, where the network is first asked for.
/// </summary>
internal delegate Func<IEvaluator> EvaluatorSource(
    Func<Network> network, RunSettings settings, int workers, long memoryLimitBytes);

internal static class Evaluators
{
    /// <summary>On large instances this holds some 60,000 warm starts. Once it is full, a worker's memory is flat.</summary>
    private const long CacheBytesPerWorker = 512L << 20;

    /// <summary>The rest is for the pool, the LPs and the garbage collector's slack.</summary>
    private const int MemoryLimitPerCacheByte = 5;

    public static Func<IEvaluator> SharingOneCache(
        Func<Network> network, RunSettings settings, int workers, long memoryLimitBytes)
    {
        var cache = new WarmStartCache(CacheBytes(workers, memoryLimitBytes));
        return () => new Evaluator(Problem.Of(network()), settings, cache);
    }

    /// <summary>The room that the workers of one process have for their warm starts.</summary>
    public static long CacheBytes(int workers, long memoryLimitBytes) =>
        Math.Min(workers * CacheBytesPerWorker, memoryLimitBytes / MemoryLimitPerCacheByte);

    /// <summary>Disposes an evaluator that may be broken.</summary>
    public static void Free(IEvaluator? evaluator, ILogger log)
    {
        try
        {
            evaluator?.Dispose();
        }
        catch (Exception error)
        {
            log.Debug(error, "An evaluator could not be freed");
        }
    }
}
