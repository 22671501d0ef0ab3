using System.CommandLine;
using NetDesign.Cli.Commands;
using NetDesign.Cli.Terminal;

namespace NetDesign.Cli;

internal static class Program
{
    internal static RootCommand CreateCommands() => new RootCommand("Exact multicommodity network design: what capacity to buy, and how to route on it.")
    {
        // One line a command, in the order of the help.
        SolveCommand.Create(),

        WorkerCommand.Create(),
        CertificateCommand.Create(),

        VerifyCommand.Create(),
        GenerateCommand.Create(),
        ExportCommand.Create(),

        ReportCommand.Create(),

        BenchCommand.Create(),
        BenchPeerCommand.Create(),
    }.WithExamples("netdesign solve instances/tiny.dow --time-limit 60 --output result.json", "netdesign solve --help");

    private static async Task<int> Main(string[] args)
    {
        try
        {
            var root = CreateCommands();
            HelpExamples.Install(root);

            // A file name may start with '@', so there are no response files.
            var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
                return RefuseUsage(parsed);

            // Commands handle signals themselves, through StopSignals; the library's handler would end the process after two seconds.
            return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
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
