using NetDesign.Cluster.Wire;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Simulation;

/// <summary>
/// The seconds that virtual time charges for messages, as if every worker were remote. The coordinator's figures are from
/// the benchmark <c>coordinator</c>: a message costs what its whole process spends, and nodes what its one thread spends.
/// </summary>
internal static class MessageCosts
{
    /// <summary>The one-way delay assumed for a cluster's network, during which the coordinator is free.</summary>
    public const double Latency = 250e-6;

    /// <summary>The coordinator sends or receives one message over TLS: half of a lease.</summary>
    public const double Message = 50e-6;

    private const double LeasedNode = 11.5e-6, Descendant = 0.7e-6;

    /// <summary>A byte of a warm start is copied, encrypted and sent.</summary>
    private const double Byte = 2e-9;

    /// <summary>New pseudocosts go to a host with its next job, and cost about as much as a message.</summary>
    public static double OfSending(Job job, bool withPseudocosts) =>
        (withPseudocosts ? 2 : 1) * Message + job.Nodes.Sum(node => LeasedNode + Byte * (node.Start?.Length ?? 0));

    public static double OfReceiving(Report report) =>
        Message + (report is Finished finished ? finished.Outcome.Descendants.Sum(node => Descendant + Byte * (node.Start?.Length ?? 0)) : 0);
}
