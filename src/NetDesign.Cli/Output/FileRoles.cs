using System.CommandLine;
using NetDesign.Formats;

namespace NetDesign.Cli.Output;

/// <summary>Keeps a command from writing over its own input, or writing two things to one file.</summary>
internal sealed class FileRoles
{
    private static readonly string[] InputOptions =
        ["--demands", "--modules", "--sites", "--link-demands", "--failures", "--periods", "--keep", "--model", "--config", "--tls"];

    private readonly List<(string Role, string Path)> claimed = [];

    /// <summary>Starts from the files that state the instance and the run's configuration.</summary>
    public static FileRoles Of(ParseResult parsed)
    {
        var roles = new FileRoles().Reads("INSTANCE", parsed.GetValue<string>("INSTANCE"));
        foreach (var option in parsed.CommandResult.Command.Options.Where(option => InputOptions.Contains(option.Name)))
        {
            foreach (var token in parsed.GetResult(option)?.Tokens ?? [])
                roles.Reads(option.Name, token.Value);
        }

        return roles;
    }

    public FileRoles Reads(string role, string? path)
    {
        if (!string.IsNullOrEmpty(path))
            claimed.Add((role, FileIdentity.Of(path)));
        return this;
    }

    /// <summary>Claims a file for writing. <paramref name="replaces"/> names the one input that it may update.</summary>
    public FileRoles Writes(string role, string? path, string? replaces = null)
    {
        if (path is null or "/dev/null")
            return this;
        if (path.Length == 0)
            throw new InputException($"{role} needs a file name");

        var identity = FileIdentity.Of(path);
        foreach (var other in claimed.Where(other => other.Path == identity && other.Role != replaces))
            throw new InputException($"{role} and {other.Role} are the same file, {path}");
        claimed.Add((role, identity));
        return this;
    }
}
