using System.Diagnostics;
using System.Text.RegularExpressions;

namespace NetDesign.Tests;

/// <summary>The manual's commands do what it says, and its links lead somewhere.</summary>
public sealed class ManualTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private static string SearchPath => Environment.GetEnvironmentVariable("PATH");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("docs/tutorial.md")]
    [InlineData("docs/recipes.md")]
    public async Task A_page_of_examples_works_word_for_word(string page)
    {
        var run = await FollowAsync(Repository.PathOf(page));
        Assert.True(run.ExitCode == 0, run.Error);
    }

    [Theory]
    [InlineData("echo one", "two", "this was not printed: two")]
    [InlineData("echo one  # exit code 3", "one", "the exit code is 0, not 3")]
    public async Task A_page_that_says_something_else_fails(string command, string printed, string complaint)
    {
        var run = await FollowAsync(folder.Write("page.md", $"```sh\n{command}\n```\n```text\n{printed}\n```\n"));
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(complaint, run.Error);
    }

    [Fact]
    public async Task The_README_shows_the_tables_that_its_command_solves_and_what_that_prints()
    {
        var readme = Read("README.md");
        foreach (var table in new[] { "links.csv", "demands.csv" }.Select(name => Read($"instances/valley/{name}")))
            Assert.All([readme, Read("docs/tutorial.md")], page => Assert.Contains($"\n{table}```", page));

        var run = await CliProcess.RunAsync(
            Regex.Match(readme, "^dotnet run .* -- (.*)$", RegexOptions.Multiline).Groups[1].Value.Split(' '));
        var shown = Regex.Match(readme, "```text\n(.*?)```", RegexOptions.Singleline).Groups[1].Value.Split('\n');
        Assert.True(shown.Length > 3);
        Assert.All(shown.Where(line => line.Trim() is not ("" or "...")), line => Assert.Contains(line, run.Output));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_and_the_README_lists_every_page()
    {
        var pages = Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}")
            .ToList();
        Assert.All(pages, page => Assert.Contains($"({page})", Read("README.md")));
        foreach (var page in pages.Append("README.md").Append("instances/README.md"))
        {
            foreach (Match link in Regex.Matches(Read(page), @"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)"))
            {
                var (file, heading) = (link.Groups[1].Value, link.Groups[2].Value);
                var target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), file);
                Assert.True(Path.Exists(Repository.PathOf(target))
                    && (heading.Length == 0 || Anchors(target).Contains(heading)), $"{page}: {link}");
            }
        }
    }

    private static string Read(string path) => File.ReadAllText(Repository.PathOf(path)).ReplaceLineEndings("\n");

    private static IEnumerable<string> Anchors(string page) => Regex.Matches(Read(page), "^#+ (.*)$", RegexOptions.Multiline)
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-'));

    private static Task<CliResult> FollowAsync(string page)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The pages are followed by a bash script.");
        var start = new ProcessStartInfo("bash", [Repository.PathOf("scripts/follow-page.sh"), page]);
        start.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + SearchPath;
        return CliProcess.RunAsync(start);
    }
}
