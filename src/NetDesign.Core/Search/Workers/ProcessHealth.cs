namespace NetDesign.Search;

/// <summary>
/// Finds processes in which every job throws, as on a host with a broken library. They fail fast, so they would take most
/// of the jobs and get healthy nodes set aside. While another process works they bear the blame themselves, and mostly rest.
/// </summary>
internal sealed class ProcessHealth
{
    private readonly Dictionary<string, (int Errors, long AtWork)> streaks = [];

    public bool HasErrors => streaks.Count > 0;

    public void Succeeded(string process) => streaks.Remove(process);

    public void Threw(string process, long work) => streaks[process] = (streaks.GetValueOrDefault(process).Errors + 1, work);

    public bool IsToBlame(string process, IEnumerable<Worker> workers) =>
        IsFailing(process) && workers.Any(worker => !IsFailing(worker.Process));

    public IEnumerable<string> Resting(IEnumerable<Worker> workers, long work) =>
        streaks.Where(entry => !FailurePolicy.IsRetryDue(entry.Value.AtWork, work) && IsToBlame(entry.Key, workers)).Select(entry => entry.Key);

    private bool IsFailing(string process) => streaks.GetValueOrDefault(process).Errors >= FailurePolicy.ErrorsToRestProcess;
}
