using System.Text;
using NetDesign.Formats;
using Serilog;

namespace NetDesign.Cli.Report;

/// <summary>The report on disk. It is replaced atomically, so a browser that reloads it never sees half a page.</summary>
internal sealed class ReportFile(string path, Network network, string instancePath)
{
    private readonly ReportPage page = new(network, Path.GetFileName(instancePath));
    private bool failing;

    public void Write(SolveResult result) => Write(result, running: false);

    /// <summary>Shows a search that is still running. The search goes on whatever happens here, and is told once of a failure.</summary>
    public void Update(SolveResult snapshot, ILogger log)
    {
        try
        {
            Write(snapshot, running: true);
            failing = false;
        }
        catch (Exception failure)
        {
            if (!failing)
                log.Warning("The report is not being updated: {Cause}", failure.Message);
            failing = true;
        }
    }

    private void Write(SolveResult result, bool running)
    {
        var bytes = Encoding.UTF8.GetBytes(page.Render(result, running));
        AtomicFile.Write(path, stream => stream.Write(bytes));
    }
}
