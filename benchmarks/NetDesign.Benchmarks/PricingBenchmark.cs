using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Ascent;
using NetDesign.Relaxation.Cuts;
using Perfolizer.Horology;

namespace NetDesign.Benchmarks;

/// <summary>
/// One pass of the pricing function over all links, at the root's potentials and without cuts. The plain case is the
/// certifier. The vector cases also make the subgradient; their tolls are those of a pass at the same potentials.
/// </summary>
[Config(typeof(ShortRun))]
public class PricingBenchmark
{
    private static readonly Dictionary<string, (FlowModel Model, double[] Potentials)> Roots = [];
    private Func<double> pass = null!;

    public static IEnumerable<string> Instances { get; private set; } = ["instances/generated/g287a.dow", "instances/generated/tg688a.dow"];

    [ParamsSource(nameof(Instances))]
    public string Instance { get; set; } = "";

    public static int Run(string[] args)
    {
        Instances = args.Length > 0 ? args : Instances;
        if (Instances.FirstOrDefault(path => !File.Exists(path)) is { } missing)
        {
            Console.Error.WriteLine($"{missing} does not exist: name instances, or run this in the repository's root");
            return 2;
        }

        var summary = BenchmarkRunner.Run<PricingBenchmark>();
        return summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success) ? 1 : 0;
    }

    [GlobalSetup(Target = nameof(Plain))]
    public void PreparePlain()
    {
        var (model, potentials) = Root();
        var (certifier, domain, cuts) = (new Certifier(model, new WorkMeter()), new Domain(model.Stairs), new CutPrices(model.Links.Length));
        pass = () => certifier.Certify(domain, potentials, cuts).Bound;

        // Unlike the vector code, the certifier is compiled in tiers, which takes longer than a short run's warm-up.
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 2;)
            pass();
    }

    [GlobalSetup(Target = nameof(Portable))]
    public void PreparePortable() => Prepare<PortableLanes>();

    [GlobalSetup(Target = nameof(Wide))]
    public void PrepareWide() => Prepare<WideLanes>();

    [Benchmark(Baseline = true)]
    public double Plain() => pass();

    [Benchmark]
    public double Portable() => pass();

    [Benchmark]
    public double Wide() => pass();

    private unsafe void Prepare<T>()
        where T : struct, ILanes<T>
    {
        var (model, potentials) = Root();
        var (pricer, point, imbalances) = (new VectorPricer<T>(model), AlignedRow.Of(potentials), new AlignedRow(potentials.Length));
        pricer.SetDomain(new Domain(model.Stairs));
        pass = () => pricer.Price(point.Start, imbalances.Start, wakeAll: true);
    }

    private (FlowModel Model, double[] Potentials) Root()
    {
        if (Roots.TryGetValue(Instance, out var root))
            return root;
        var model = FlowModel.ByCommodity(Problem.Of(NetworkReader.Read(Instance)));
        using var ascent = new AscentBounder(model, new WorkMeter());
        ascent.BoundRoot(new Domain(model.Stairs), double.PositiveInfinity, _ => { });
        return Roots[Instance] = (model, Array.ConvertAll(ascent.Root.Potentials!, potential => (double)potential));
    }

    private sealed class ShortRun : ManualConfig
    {
        public ShortRun()
        {
            AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
                .WithIterationTime(TimeInterval.FromMilliseconds(120)).WithWarmupCount(5).WithIterationCount(8));
            AddFilter(new SimpleFilter(benchmark => WideLanes.IsSupported || benchmark.Descriptor.WorkloadMethod.Name != nameof(Wide)));
            SummaryStyle = BenchmarkDotNet.Reports.SummaryStyle.Default.WithMaxParameterColumnWidth(60);
        }
    }
}
