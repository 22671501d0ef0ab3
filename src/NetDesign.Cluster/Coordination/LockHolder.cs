using System.Globalization;

namespace NetDesign.Cluster.Coordination;

/// <summary>Who holds the lock of a checkpoint, as the lock's file records it.</summary>
/// <param name="Process">The process, its user and host, and the time, in words.</param>
/// <param name="Cluster">The name of the Slurm cluster. Clusters that share a file server number their jobs separately.</param>
/// <param name="Job">The Slurm job's id, or empty.</param>
/// <param name="Restarts">How often Slurm had started that job again.</param>
internal sealed record LockHolder(string Process, string Cluster, string Job, int Restarts)
{
    public string Text => FormattableString.Invariant($"{Process}\n{Cluster}\n{Job}\n{Restarts}\n");

    public static LockHolder ThisProcess() => new(
        FormattableString.Invariant(
            $"process {Environment.ProcessId} of {Environment.UserName} on {Environment.MachineName}, since {DateTime.UtcNow:u}"),
        Environment.GetEnvironmentVariable("SLURM_CLUSTER_NAME") ?? "",
        Environment.GetEnvironmentVariable("SLURM_JOB_ID") ?? "",
        Count(Environment.GetEnvironmentVariable("SLURM_RESTART_COUNT")));

    /// <summary>Null for a file that names nobody, such as the empty one of an earlier release.</summary>
    public static LockHolder? Parse(string? text) =>
        text?.Split('\n') is [var process, var cluster, var job, var restarts, _, ..] ? new(process, cluster, job, Count(restarts)) : null;

    /// <summary>
    /// Whether Slurm has given the other up, and started its job again as this one. The job's id alone does not show that,
    /// because one job can start two runs side by side.
    /// </summary>
    public bool Succeeds(LockHolder other) => Job != "" && (Cluster, Job) == (other.Cluster, other.Job) && Restarts > other.Restarts;

    public override string ToString() => Job == "" ? Process : $"Slurm job {Job}, {Process}";

    private static int Count(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out var count) ? count : 0;
}
