using NetDesign.Formats;

namespace NetDesign.Tests.Formats;

public sealed class DiskFlushTests
{
    [Fact]
    public void A_folder_is_flushed_on_unix() => Assert.Equal(!OperatingSystem.IsWindows(), DiskFlush.TryFolder(Path.GetTempPath()));

    [Fact]
    public void A_folder_that_cannot_be_opened_is_passed_over() =>
        Assert.False(DiskFlush.TryFolder(Path.Combine(Path.GetTempPath(), Path.GetRandomFileName())));
}
