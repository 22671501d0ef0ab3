using System.CommandLine;
using System.Text.RegularExpressions;
using NetDesign.Cli;

namespace NetDesign.Tests;

public class UsageTests
{
    public static TheoryData<string> Commands => [.. Listed.Select(command => command.Name)];

    private static IEnumerable<Command> Listed => Program.CreateCommands().Subcommands.Where(command => !command.Hidden);

    [Theory]
    [InlineData("--no-such-option")]
    [InlineData("no-such-command")]
    public async Task Bad_usage_is_named_and_exits_with_2(string argument)
    {
        var run = await CliProcess.RunAsync(argument);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(argument, run.Error);
    }

    [Theory]
    [InlineData("--time-limit", "-1")]
    [InlineData("--time-limit", "NaN")]
    [InlineData("--time-limit", "1h")]
    [InlineData("--gap", "0,01")]
    [InlineData("--gap", "5")]
    [InlineData("--node-limit", "1.5")]
    [InlineData("--memory-limit", "0")]
    [InlineData("--workers", "-2")]
    [InlineData("--upper-bound", "Infinity")]
    [InlineData("--checkpoint-every", "0")]
    [InlineData("--seed", "99999999999")]
    [InlineData("--method", "simplex")]
    public void A_value_out_of_range_is_refused_and_quoted(string option, string value)
    {
        var error = Assert.Single(Program.CreateCommands().Parse(["solve", "network.dow", option, value]).Errors);
        Assert.Contains($"'{value}'", error.Message);
    }

    [Fact]
    public async Task The_version_is_the_one_that_is_built()
    {
        var version = Regex.Match(File.ReadAllText(Repository.PathOf("Directory.Build.props")), "<Version>(.*)</Version>").Groups[1].Value;
        var run = await CliProcess.RunAsync("--version");
        Assert.Equal((0, version), (run.ExitCode, run.Output.Trim().Split('+')[0]));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task Help_ends_with_examples_that_parse(string command)
    {
        var run = await CliProcess.RunAsync(command, "--help");
        var examples = run.Output.Split("Examples:")[^1].Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(0, run.ExitCode);
        Assert.NotEmpty(examples);
        Assert.All(examples, example =>
        {
            Assert.StartsWith($"netdesign {command}", example);
            Assert.Empty(Program.CreateCommands().Parse(example["netdesign ".Length..]).Errors);
        });
    }

    [Fact]
    public void The_manual_names_every_command_and_every_option_of_solve()
    {
        var manual = File.ReadAllText(Repository.PathOf("docs/command-line.md"));
        var names = Listed.Select(command => command.Name)
            .Concat(Listed.Single(command => command.Name == "solve").Options.Select(option => option.Name));
        Assert.All(names, name => Assert.Matches($"`{name}[` ]", manual));
    }
}
