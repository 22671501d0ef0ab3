using System.CommandLine;
using NetDesign.Cli.Commands;
using NetDesign.Cli.Terminal;
using NetDesign.Cluster.Hosting;

namespace NetDesign.Cli;

internal static class Program
{
    /// <summary>The commands, in the order of the help. A short solve should not pay for building the others.</summary>
    internal static RootCommand CreateCommands(bool solveAlone = false)
    {
        var root = new RootCommand(
            "Exact multicommodity network design: what capacity to buy, and how to route on it.") { SolveCommand.Create() };
        if (!solveAlone)
        {
            root.Add(StatusCommand.Create());
            root.Add(WorkerCommand.Create());
            root.Add(CertificateCommand.Create());
            root.Add(AssessCommand.Create());
            root.Add(VerifyCommand.Create());
            root.Add(GenerateCommand.Create());
            root.Add(ExportCommand.Create());
            root.Add(ReportCommand.Create());
            root.Add(BenchCommand.Create());
            root.Add(BenchPeerCommand.Create());
        }

        return root.WithExamples(
            "netdesign solve instances/tiny.dow --time-limit 60 --output result.json", "netdesign solve --help");
    }

    private static async Task<int> Main(string[] args)
    {
        using var rehearsal = args is ["solve", _, ..] ? new Rehearsal() : null;
        try
        {
            var root = CreateCommands(solveAlone: args is ["solve", ..]);
            HelpExamples.Install(root);

            // A file name may start with '@', so there are no response files.
            var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
                return RefuseUsage(parsed);

            // Commands handle signals themselves, through StopSignals; the library's handler would end the process after
            // two seconds.
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (InputException error)
        {
            return Fail(ExitCode.BadInput, error.Message);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Fail(ExitCode.Failure, error.Message);
        }
        catch (Exception error)
        {
            StandardError.WriteLines(error.ToString());
            return Fail(ExitCode.Failure, $"internal error: {error.Message}");
        }
    }

    private static int RefuseUsage(ParseResult parsed)
    {
        foreach (var error in parsed.Errors)
            StandardError.WriteLine($"netdesign: {error.Message}");
        var command = parsed.CommandResult.Command;
        StandardError.WriteLine($"See 'netdesign {(command is RootCommand ? "" : command.Name + " ")}--help'.");
        return ExitCode.BadInput;
    }

    private static int Fail(int exitCode, string message)
    {
        StandardError.WriteLine($"netdesign: {message}");
        return exitCode;
    }
}
