using System.CommandLine;

namespace NetDesign.Cli.Output;

/// <summary>Keeps a command from writing over its own input, or writing two things to one file.</summary>
internal sealed class FileRoles
{
    private readonly List<(string Role, string Path)> claimed = [];

    /// <summary>Starts from the files that state the instance and the run's configuration.</summary>
    public static FileRoles Of(ParseResult parsed)
    {
        var roles = new FileRoles().Reads("INSTANCE", parsed.GetValue<string>("INSTANCE"));
        foreach (var option in parsed.CommandResult.Command.Options.OfType<Option<string?>>())
        {
            if (option.Name is "--demands" or "--model" or "--config" or "--tls")
                roles.Reads(option.Name, parsed.GetValue(option));
        }

        return roles;
    }

    public FileRoles Reads(string role, string? path)
    {
        if (!string.IsNullOrEmpty(path))
            claimed.Add((role, Identity(path)));
        return this;
    }

    /// <summary>Claims a file for writing. <paramref name="replaces"/> names the one input that it may update.</summary>
    public FileRoles Writes(string role, string? path, string? replaces = null)
    {
        if (path is null or "/dev/null")
            return this;
        if (path.Length == 0)
            throw new InputException($"{role} needs a file name");

        var identity = Identity(path);
        foreach (var other in claimed.Where(other => other.Path == identity && other.Role != replaces))
            throw new InputException($"{role} and {other.Role} are the same file, {path}");
        claimed.Add((role, identity));
        return this;
    }

    /// <summary>The full path with symbolic links followed, those of its folders too.</summary>
    private static string Identity(string path, int linksLeft = 40)
    {
        var full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
            return full;
        folder = Identity(folder, linksLeft);
        full = Path.Combine(folder, Path.GetFileName(full));
        return linksLeft > 0 && new FileInfo(full).LinkTarget is { } target ? Identity(Path.Combine(folder, target), linksLeft - 1) : full;
    }
}
