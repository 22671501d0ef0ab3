using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;

namespace NetDesign.Tests;

/// <summary>The real sinks. A local listener stands in for the Seq server.</summary>
public sealed class LoggingTests : IDisposable
{
    private const string Key = "k3y-that-stays-secret";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Seq_and_the_file_get_events_and_the_key_goes_into_the_header_alone()
    {
        var address = $"http://127.0.0.1:{FreePort()}/";
        using var seq = new HttpListener { Prefixes = { address } };
        seq.Start();
        var requests = new ConcurrentQueue<(string Path, string Key, string Body)>();
        _ = Task.Run(async () =>
        {
            while (await seq.GetContextAsync() is var call)
            {
                using var body = new StreamReader(call.Request.InputStream);
                requests.Enqueue((call.Request.Url.AbsolutePath, call.Request.Headers["X-Seq-ApiKey"], await body.ReadToEndAsync()));
                call.Response.StatusCode = (int)HttpStatusCode.Created;
                call.Response.Close("{}"u8.ToArray(), willBlock: true);
            }
        });

        using var process = new CliProcess(Solve(Samples.Hard, address, "--verbose", "--log-file", folder.PathOf("run.log")));
        await process.WaitUntilAsync(() => requests.Any(request => request.Body.Contains("\"Event\":\"incumbent\"")));
        process.Signal("TERM");
        var run = await process.ExitAsync();

        var sent = string.Concat(requests.Select(request => request.Body));
        var filed = File.ReadAllText(folder.PathOf("run.log"));
        Assert.All(requests, request => Assert.Equal(("/api/events/raw", Key), (request.Path, request.Key)));
        Assert.All([sent, filed], text =>
        {
            var events = text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line)).ToList();
            Assert.All(events, each => Assert.All(["@t", "Host", "Run"], name => Assert.True(each.TryGetProperty(name, out _), name)));
            Assert.Contains(events, each => each.TryGetProperty("Event", out var kind) && kind.GetString() == "incumbent");
        });
        Assert.DoesNotContain(Key, sent + filed + run.Output + run.Error);
    }

    [Fact]
    public async Task A_Seq_that_hangs_does_not_hold_up_the_exit()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        using var process = new CliProcess(Solve(Samples.Hard, $"http://{silent.LocalEndpoint}"));
        await process.WaitUntilAsync(silent.Pending);
        await process.WaitForErrorAsync("%");
        process.Signal("TERM");

        // The sink by itself would wait 100 s for an answer.
        var run = await process.ExitAsync().WaitAsync(TimeSpan.FromSeconds(60));
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("Seq", run.Error);
    }

    [Fact]
    public async Task A_Seq_that_is_down_costs_one_warning()
    {
        var run = await CliProcess.RunAsync(Solve(folder.Write("small.dow", Samples.Small), $"http://127.0.0.1:{FreePort()}", "--quiet"));
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("Optimal", run.Output);
        Assert.Contains("Seq", Assert.Single(run.Error.TrimEnd().Split('\n')));
    }

    private static ProcessStartInfo Solve(string instance, string seq, params string[] more)
    {
        var start = CliProcess.StartInfo(["solve", instance, "--workers", "1", "--seq", seq, .. more]);
        start.Environment["SEQ_API_KEY"] = Key;
        start.Environment["no_proxy"] = "127.0.0.1";
        return start;
    }

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
