using System.Diagnostics;
using NetDesign.Assessment;
using NetDesign.Cli.Output;

namespace NetDesign.Cli.Terminal;

/// <summary>Says every few seconds where a long assessment stands. A quick one prints nothing.</summary>
internal sealed class AssessmentProgress : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(3);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Timer timer;
    private readonly Lock printing = new();
    private volatile AssessmentStep? step;

    public AssessmentProgress() => timer = new Timer(_ => Print(), null, Interval, Interval);

    public void Report(AssessmentStep now) => step = now;

    public void Dispose()
    {
        timer.Dispose();
        lock (printing)
            step = null;
    }

    private void Print()
    {
        lock (printing)
        {
            if (step is not var (stage, done, total))
                return;
            var count = total > 1 ? $", {Figures.Count(done)} of {Figures.Count(total)} scenarios done" : "";
            StandardError.WriteLine($"{Figures.Duration(clock.Elapsed.TotalSeconds)}: {stage}{count}");
        }
    }
}
