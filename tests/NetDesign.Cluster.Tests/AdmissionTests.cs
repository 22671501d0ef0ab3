using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using NetDesign.Cluster.Hosting;
using NetDesign.Cluster.Membership;
using NetDesign.Cluster.Runtime;
using NetDesign.Cluster.Wire;

namespace NetDesign.Tests;

public sealed class AdmissionTests : IDisposable
{
    private readonly TestRig rig = new();
    private readonly ToyProblem problem = new(seed: 3);

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task A_worker_of_another_protocol_version_is_told_both_versions_and_the_run_goes_on()
    {
        var (run, address) = await rig.ListenAsync(problem.Network, new() { Protocol = 41 });
        var refusal = await Assert.ThrowsAsync<InputException>(
            () => rig.WorkAsync(address, TestRig.Toy(problem), new() { Protocol = 42 }));
        Assert.Contains("version 42 and the coordinator version 41", refusal.Message);
        Assert.True(await rig.WorkAsync(address, TestRig.Toy(problem), new() { Protocol = 41 }));
        TestRig.AssertOptimal(problem, await run);
        Assert.Equal(1, rig.Count("joined the run with"));
    }

    [Fact]
    public async Task A_worker_whose_build_numbers_the_levels_differently_is_refused_and_the_run_goes_on()
    {
        var (run, address) = await rig.ListenAsync(problem.Network);
        var otherBuild = new WorkerOptions(address) { Workers = 1, DigestLevels = network => LevelDigest.Of(network.WithMaxModules(2)) };
        Assert.Contains("levels differently", (await Assert.ThrowsAsync<InputException>(() => rig.WorkAsync(otherBuild))).Message);
        await rig.LoggedAsync("Turned away");
        Assert.Equal(0, rig.Count("oined the run"));

        Assert.True(await rig.WorkAsync(address, TestRig.Toy(problem)));
        TestRig.AssertOptimal(problem, await run);
    }

    [Fact]
    public void The_digest_tells_apart_staircases_of_one_length_and_ignores_names()
    {
        static byte[] Digest(string id, params ModuleType[] modules) =>
            LevelDigest.Of(new([new Site("a"), new Site("b")], [new Link(id, 0, 1, modules)], [new Commodity("k", 0, 1, 5000)]));

        Assert.Equal(Digest("x", new(10, 3), new(20, 5)), Digest("y", new(10, 3), new(20, 5)));
        Assert.NotEqual(Digest("x", new(10, 3), new(20, 5)), Digest("x", new(20, 5), new(10, 3)));
    }

    [Fact]
    public async Task Peers_with_another_certificate_or_none_get_nothing_and_do_not_disturb_the_run()
    {
        var (right, wrong) = (NewCertificate("right.pem"), NewCertificate("wrong.pem"));
        var (run, address) = await rig.ListenAsync(problem.Network, right);
        var plain = rig.WorkAsync(address, TestRig.Toy(problem));
        Assert.Contains(
            "another certificate", (await Assert.ThrowsAsync<InputException>(
                () => rig.WorkAsync(address, TestRig.Toy(problem), wrong))).Message);
        Assert.Contains("it uses TLS", (await Assert.ThrowsAsync<InputException>(() => plain)).Message);

        // A worker refuses the coordinator first. These clients accept it, so only the coordinator's own check stands in
        // their way.
        Assert.False(await StaysConnectedAsync(address, right, presenting: null));
        Assert.False(await StaysConnectedAsync(address, right, presenting: wrong));
        await rig.LoggedAsync("lacks the run's certificate");
        Assert.Equal(0, rig.Count("oined the run"));

        Assert.True(await rig.WorkAsync(address, TestRig.Toy(problem), right));
        TestRig.AssertOptimal(problem, await run);
    }

    [Fact]
    public async Task Listening_beyond_loopback_needs_tls_or_a_word_from_the_user()
    {
        var everywhere = new ClusterSettings { Listen = new("0.0.0.0", 0) };
        var coordinator = await Assert.ThrowsAsync<InputException>(
            () => rig.SolveAsync(problem.Network, new(), TestRig.Toy(problem), everywhere));
        Assert.Contains("--insecure", coordinator.Message);

        var (log, peer) = (new RunLog(rig.Log), new IPEndPoint(IPAddress.Loopback, 1));
        Assert.Throws<InputException>(() => new ClusterNode(everywhere, peer, log));
        Assert.False(new ClusterNode(everywhere with { Insecure = true }, peer, log).UsesTls);
        Assert.True(new ClusterNode(NewCertificate("run.pem") with { Listen = everywhere.Listen }, peer, log).UsesTls);
    }

    [Fact]
    public async Task A_port_in_use_is_named_before_the_search_starts()
    {
        using var occupant = new TcpListener(IPAddress.Loopback, 0);
        occupant.Start();
        var cluster = new ClusterSettings { Listen = new("127.0.0.1", ((IPEndPoint)occupant.LocalEndpoint).Port) };
        var refusal = await Assert.ThrowsAsync<InputException>(
            () => rig.SolveAsync(problem.Network, new(), TestRig.Toy(problem), cluster));
        Assert.Contains($"cannot listen on {occupant.LocalEndpoint}", refusal.Message);
    }

    [Fact]
    public void A_certificate_is_private_and_never_replaces_a_file()
    {
        var path = NewCertificate("run.pem").CertificatePath;
        var content = File.ReadAllText(path);
        Assert.Throws<InputException>(() => RunCertificate.Create(path));
        Assert.Equal(content, File.ReadAllText(path));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));

        File.WriteAllText(path, content[..content.IndexOf("-----BEGIN PRIVATE", StringComparison.Ordinal)]);
        Assert.Contains(path, Assert.Throws<InputException>(() => RunCertificate.Load(path)).Message);
    }

    [Theory]
    [InlineData("netdesign.failure-timout = 5 s", "netdesign.failure-timout")]
    [InlineData("retry-time = 5 s", "retry-time")]
    [InlineData("netdesign.failure-timeout = soon", "failure-timeout")]
    [InlineData("netdesign.failure-timeout = 20", "at least 1 s")]
    [InlineData("netdesign.retry-time = ${nowhere}", "cannot use this configuration")]
    public void A_mistake_in_a_configuration_file_is_named(string text, string cause)
    {
        File.WriteAllText(rig.PathOf("run.conf"), text);
        Assert.Contains(cause, Assert.Throws<InputException>(() => ClusterConfig.Load(rig.PathOf("run.conf"))).Message);
    }

    [Fact]
    public void A_configuration_file_changes_only_what_it_names()
    {
        File.WriteAllText(rig.PathOf("run.conf"), "# longer\r\nnetdesign.retry-time = 2 h\r\n");
        var (changed, shipped) = (ClusterConfig.Load(
            rig.PathOf("run.conf")), ClusterConfig.Load(Repository.PathOf("cluster-config/netdesign.conf")));
        Assert.Equal((TimeSpan.FromHours(2), shipped.FailureTimeout), (changed.RetryTime, changed.FailureTimeout));
    }

    [Theory]
    [InlineData("7400")]
    [InlineData("host")]
    [InlineData("host:")]
    [InlineData(":7400")]
    [InlineData("host:70000")]
    [InlineData("::1:7400")]
    [InlineData("a\"b:7400")]
    public void An_address_that_is_not_host_and_port_is_refused(string text) =>
        Assert.Contains("--join", Assert.Throws<InputException>(() => HostAndPort.Parse(text, "--join")).Message);

    private static async Task<bool> StaysConnectedAsync(
        HostAndPort address, ClusterSettings expecting, ClusterSettings presenting)
    {
        using var client = new TcpClient(address.Host, address.Port);
        await using var tls = new SslStream(client.GetStream());
        try
        {
            await tls.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = address.Host,
                RemoteCertificateValidationCallback = (_, shown, _, _) =>
                    RunCertificate.Load(expecting.CertificatePath).Equals(shown),
                LocalCertificateSelectionCallback = (_, _, _, _, _) =>
                    presenting is null ? null : RunCertificate.Load(presenting.CertificatePath),
            });
            return await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(TestRig.Deadline) > 0;
        }
        catch (Exception error) when (error is IOException or System.Security.Authentication.AuthenticationException)
        {
            return false;
        }
    }

    private ClusterSettings NewCertificate(string name)
    {
        RunCertificate.Create(rig.PathOf(name));
        return new ClusterSettings { CertificatePath = rig.PathOf(name) };
    }
}
