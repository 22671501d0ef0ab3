using System.Diagnostics;
using NetDesign.Formats;
using static NetDesign.Tests.Formats.Samples;

namespace NetDesign.Tests.Formats;

public sealed class AtomicFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("old")]
    [InlineData("")]
    public void The_old_content_stays_until_the_new_is_complete(string old)
    {
        var path = folder.Write("result.json", old);
        AtomicFile.CheckWritable(path);
        AtomicFile.Write(path, stream =>
        {
            stream.Write("new"u8);
            stream.Flush();
            Assert.Equal(old, File.ReadAllText(path));
        });
        Assert.Equal("new", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Fact]
    public void A_failed_write_keeps_the_old_file_and_leaves_nothing_behind()
    {
        var path = folder.Write("result.json", "old");
        var failure = Assert.Throws<IOException>(() => AtomicFile.Write(path, _ => throw new IOException("the disk is full")));
        Assert.Equal($"cannot write {path}: the disk is full", failure.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Fact]
    public void A_path_that_cannot_be_written_is_refused_up_front()
    {
        AssertRefused("its folder does not exist", () => AtomicFile.CheckWritable(folder.PathOf("absent/result.json")));
        AssertRefused("it is a folder", () => AtomicFile.CheckWritable(folder.Root));
        AssertRefused("not a valid file name", () => AtomicFile.CheckWritable(""));
        AssertRefused("cannot write", () => AtomicFile.CheckWritable(folder.PathOf(new string('x', 300))));
    }

    [Fact]
    public void A_symbolic_link_and_private_permissions_are_kept()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has other permissions.");
            return;
        }

        var target = folder.Write("target", "old");
        File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(folder.PathOf("link"), "target");
        AtomicFile.Write(folder.PathOf("link"), stream => stream.Write("new"u8));
        Assert.Equal(("new", UnixFileMode.UserRead | UnixFileMode.UserWrite), (File.ReadAllText(target), File.GetUnixFileMode(target)));
    }

    [Fact]
    public async Task A_named_pipe_is_written_to_and_not_replaced()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no named pipes in folders.");
        var pipe = folder.PathOf("pipe");
        using (var mkfifo = Process.Start("mkfifo", [pipe]))
            await mkfifo.WaitForExitAsync();
        AtomicFile.CheckWritable(pipe);
        var received = Task.Run(() => File.ReadAllText(pipe));
        AtomicFile.Write(pipe, stream => stream.Write("new"u8));
        Assert.Equal(("new", 0L), (await received.WaitAsync(TimeSpan.FromMinutes(1)), new FileInfo(pipe).Length));
    }
}
