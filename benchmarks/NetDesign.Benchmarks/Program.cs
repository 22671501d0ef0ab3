using BenchmarkDotNet.Running;

namespace NetDesign.Benchmarks;

/// <summary>Measurements of the solver's parts. The first word names one, and it receives the rest.</summary>
internal static class Program
{
    private static readonly (string Name, string Help, Func<string[], int> Run)[] Commands =
    [
        ("micro", "the BenchmarkDotNet cases; takes its options, such as --filter '*'", Micro),
        ("pricing", "[INSTANCE...]: one pass of the pricing function, in vectors and plain", PricingBenchmark.Run),
        ("routing", "INSTANCE [CALLS]: the time of the router on designs that differ in a few links", RoutingBenchmark.Run),
        ("coordinator", Coordinator.CoordinatorBenchmark.Usage, Coordinator.CoordinatorBenchmark.Run),
    ];

    private static int Main(string[] args)
    {
        if (Array.Find(Commands, command => command.Name == args.FirstOrDefault()).Run is { } run)
            return run(args[1..]);
        Console.Error.WriteLine("Usage: NetDesign.Benchmarks COMMAND [arguments]");
        foreach (var (name, help, _) in Commands)
            Console.Error.WriteLine($"  {name,-14}{help}");
        return 2;
    }

    private static int Micro(string[] args) =>
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args).Any(summary => summary.HasCriticalValidationErrors)
            ? 1
            : 0;
}
