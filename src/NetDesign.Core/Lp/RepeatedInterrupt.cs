namespace NetDesign.Lp;

/// <summary>
/// Interrupts an OR-Tools solver from a cancellation until disposal. Once is not enough: a solve that is still starting up
/// clears the request. After disposal the solver is left alone, so it may be freed.
/// </summary>
internal sealed class RepeatedInterrupt : IDisposable
{
    private readonly Lock gate = new();
    private readonly Timer timer;
    private readonly CancellationTokenRegistration registration;
    private bool disposed;

    public RepeatedInterrupt(Action interrupt, CancellationToken cancellation)
    {
        timer = new Timer(_ => Fire());
        registration = cancellation.Register(() =>
        {
            Fire();
            timer.Change(20, 20);
        });

        void Fire()
        {
            lock (gate)
            {
                if (!disposed)
                    interrupt();
            }
        }
    }

    public void Dispose()
    {
        registration.Dispose();
        lock (gate)
            disposed = true;
        timer.Dispose();
    }
}
