using NetDesign.Cluster.Wire;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Working;

/// <summary>
/// A job for the worker in one slot of a crew. It keeps the knowledge of the moment it was issued, so that runs repeat.
/// </summary>
internal sealed record Order(int Slot, Job Job, Knowledge Knowledge);

/// <summary>The workers of one process, this one or another. Each order is answered by one <see cref="LastReport"/>.</summary>
internal interface ICrew
{
    /// <summary>Above any machine's cores, and low enough that a slip of the finger does not exhaust its threads.</summary>
    const int MostWorkers = 4096;

    string Name { get; }

    int Size { get; }

    static string WorkerName(string crew, int slot) => $"{crew}/{slot + 1}";

    void Give(Order order);

    /// <summary>Tells the running and waiting jobs of a lower cutoff.</summary>
    void Lower(double cutoff);

    /// <summary>Asks a lease, running or waiting, to end early. One that has ended is not affected.</summary>
    void Recall(int slot, long lease);

    /// <summary>Gives up the worker in a slot, with all the orders that it holds, and puts a fresh one in its place.</summary>
    void Replace(int slot);

    /// <summary>Cancels the running jobs. All other orders, later ones too, come back untouched.</summary>
    void Stop();
}
