using NetDesign.Formats;

namespace NetDesign.Tests.Formats;

public sealed class FolderFlushTests
{
    [Fact]
    public void A_folder_is_flushed_on_unix() => Assert.Equal(!OperatingSystem.IsWindows(), FolderFlush.Try(Path.GetTempPath()));

    [Fact]
    public void A_folder_that_cannot_be_opened_is_passed_over() =>
        Assert.False(FolderFlush.Try(Path.Combine(Path.GetTempPath(), Path.GetRandomFileName())));
}
