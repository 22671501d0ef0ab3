using NetDesign.Cli.Terminal;
using NetDesign.Formats;
using NetDesign.Formats.Results;
using NetDesign.Search.Checkpoints;
using NetDesign.Verification;

namespace NetDesign.Cli.Commands;

/// <summary>
/// Prepares an instance for a result or checkpoint that knows its links by position. It chooses the numbered form for one
/// that was made with it (see <see cref="Instance.Numbered"/>), and warns where a position may now be another link's.
/// </summary>
internal static class EarlierIds
{
    public static Instance For(this Instance instance, StoredResult? stored)
    {
        if (stored is null)
            return instance;
        if (instance.Numbered is { } numbered
            && ResultVerifier.Verify(instance.Network, stored) is not null && ResultVerifier.Verify(numbered.Value, stored) is null)
        {
            var positions = numbered.Value.Links.Select(link => link.Id).ToHashSet();
            instance = instance with { Network = numbered.Value, NumberedLinks = positions };
        }

        if (ParallelLinks.Warning(instance, stored.Result) is not { } warning)
            return instance;
        StandardError.WriteLine(warning);
        return instance with { Notices = [.. instance.Notices, warning] };
    }

    public static Instance For(this Instance instance, SolveOptions options)
    {
        if (options.ResumePath is not { } path)
            return instance.For(options.Start is { } start ? new StoredResult(start, start.Gap, new()) : null);
        if (instance.Numbered is not { } numbered)
            return instance;
        var hash = CheckpointFile.Open(path, file => file.InstanceHash);
        return hash.SequenceEqual(Fingerprint.OfInstance(numbered.Value))
            ? instance with { Network = numbered.Value }
            : instance;
    }
}
