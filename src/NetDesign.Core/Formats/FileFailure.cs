namespace NetDesign.Formats;

/// <summary>Puts the ways in which opening a file can fail into the user's terms.</summary>
internal static class FileFailure
{
    /// <summary>The cause, or null for an exception that has nothing to do with files.</summary>
    public static string? Cause(Exception failure) => failure switch
    {
        FileNotFoundException => "there is no such file",
        DirectoryNotFoundException => "its folder does not exist",
        UnauthorizedAccessException => "permission is denied",
        ArgumentException or PathTooLongException => "that is not a valid file name",
        IOException => failure.Message,
        _ => null,
    };
}
