namespace NetDesign.Tests;

public class UsageTests
{
    [Theory]
    [InlineData("--no-such-option")]
    [InlineData("no-such-command")]
    public async Task Bad_usage_is_named_and_exits_with_2(string argument)
    {
        var run = await CliProcess.RunAsync(argument);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(argument, run.Error);
    }
}
