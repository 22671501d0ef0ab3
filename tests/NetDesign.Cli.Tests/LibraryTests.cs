using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PublicApiGenerator;

namespace NetDesign.Tests;

public class LibraryTests
{
    private static readonly string Manual = File.ReadAllText(Repository.PathOf("docs/library.md")).ReplaceLineEndings("\n");

    [Fact]
    public void The_public_API_is_the_approved_one()
    {
        var options = new ApiGeneratorOptions { IncludeAssemblyAttributes = false };
        var api = $"{typeof(Network).Assembly.GeneratePublicApi(options)}\n{typeof(Solver).Assembly.GeneratePublicApi(options)}\n"
            .ReplaceLineEndings("\n");
        var approved = Repository.PathOf("tests/NetDesign.Cli.Tests/PublicApi.approved.txt");
        var received = approved.Replace(".approved.", ".received.", StringComparison.Ordinal);
        var same = api == File.ReadAllText(approved).ReplaceLineEndings("\n");
        if (!same)
            File.WriteAllText(received, api);
        Assert.True(same, $"The public API changed. If that is meant, and breaks no user, move {received} to {approved}.");
    }

    [Fact]
    public void The_example_that_builds_a_network_prints_what_the_manual_says() => Assert.Equal(Blocks("text")[0], Run(Blocks("csharp")[0]));

    [Fact]
    public void The_example_that_reads_a_file_writes_its_optimum()
    {
        using var folder = new ScratchFolder();
        var printed = Run(Blocks("csharp")[1], folder.Write("small.dow", Samples.Small), folder.PathOf("result.json"));
        Assert.Contains($"Optimal: {Samples.SmallOptimum}", printed);
        Assert.Equal(Samples.SmallOptimum, ResultFile.Read(folder.PathOf("result.json")).Objective.Value, 6);
    }

    private static string[] Blocks(string language) =>
        [.. Regex.Matches(Manual, $"```{language}\n(.*?)```", RegexOptions.Singleline).Select(match => match.Groups[1].Value)];

    /// <summary>Compiles a program as a stranger's assembly, which sees public types alone, and returns what it prints.</summary>
    private static string Run(string source, params string[] arguments)
    {
        const string implicitUsings = "global using System; global using System.IO; global using System.Linq; global using System.Threading;";
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).Split('.') is ["System", ..] or ["NetDesign", "Core" or "Cluster", "dll"])
            .Select(path => MetadataReference.CreateFromFile(path));
        using var image = new MemoryStream();
        var emitted = CSharpCompilation.Create("Example", [CSharpSyntaxTree.ParseText(implicitUsings), CSharpSyntaxTree.ParseText(source)], references)
            .Emit(image);
        Assert.True(emitted.Success, string.Join('\n', emitted.Diagnostics));

        var console = Console.Out;
        using var printed = new StringWriter();
        Console.SetOut(printed);
        try
        {
            Assembly.Load(image.ToArray()).EntryPoint.Invoke(null, [arguments]);
        }
        finally
        {
            Console.SetOut(console);
        }

        return printed.ToString().ReplaceLineEndings("\n");
    }
}
