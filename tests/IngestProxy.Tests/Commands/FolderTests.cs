using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Folders;
using Microsoft.Win32.SafeHandles;

namespace IngestProxy.Tests.Commands;

public sealed class FolderTests : IDisposable
{
    private static readonly PathFilter Everything = new([], []);

    private readonly string _root = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(_root, recursive: true);

    [Theory]
    [InlineData("*.pdf", "a/b/Report.PDF", true)]
    [InlineData("*.pdf", "a.pdf.txt", false)]
    [InlineData("drafts/", "a/drafts/b.txt", true)]
    [InlineData("drafts", "old-drafts/b.txt", false)]
    [InlineData("a/*.txt", "a/b/c.txt", false)]
    [InlineData("./a/**/*.txt", "a/c.txt", true)]
    [InlineData("/a", "b/a", false)]
    [InlineData("[x] (?).txt", "[x] (1).txt", true)]
    public void A_pattern_fits_a_name_at_any_depth_or_a_path_from_the_top(string pattern, string path, bool fits)
    {
        Assert.Equal(fits, new PathFilter([pattern], []).Selects(path));
        Assert.Equal(!fits, new PathFilter([], [pattern]).Selects(path));
    }

    [Fact]
    public void Any_bytes_of_a_name_come_back_from_its_stored_key() =>
        Gen.OneOf(Gen.Byte, Gen.Const((byte)'%'))
            .Array[0, 12]
            .Sample(
                bytes =>
                {
                    var stored = Encoding.UTF8.GetString(
                        Encoding.UTF8.GetBytes(DiskNames.ToKey(DiskNames.FromBytes(bytes)))
                    );
                    Assert.Equal([.. bytes, 0], DiskNames.ToBytes(DiskNames.FromKey(stored)));
                },
                seed: "0000000000000",
                threads: 1,
                iter: 2000
            );

    [Fact]
    public void Ids_never_change_and_never_clash()
    {
        Assert.Equal("4f1a5559c5cdcbd80d9a4bf477ad13384f454661e3f51054f597e95a9a0f31de", IndexFormat.IdOf("/a", "b/c"));
        (string, string)[] files =
        [
            ("/a", "b/c"),
            ("/a/b", "c"),
            ("/a", "\uDCE9"),
            ("/a", "\uDCE8"),
            ("/a", "%DCE9"),
            ("/a", "\uFFFD"),
        ];
        Assert.Distinct(files.Select(file => IndexFormat.IdOf(file.Item1, file.Item2)));
    }

    [Fact]
    public void Bulks_are_sized_by_bytes_and_a_large_file_goes_alone() =>
        Assert.Equal(
            ["ab", "c", "d", "e"],
            BulkPlan
                .Divide([("a", 4 << 20), ("b", 4 << 20), ("c", 1), ("d", 50 << 20), ("e", 1)])
                .Select(bulk => string.Concat(bulk.Paths))
        );

    [Fact]
    public void What_could_not_be_listed_is_never_taken_for_missing()
    {
        Directory.CreateDirectory(Path.Join(_root, "shut"));
        File.WriteAllText(Path.Join(_root, "here"), "");

        var scan = FolderScan.Of(new ShutDisk(), _root, Everything, default);

        Assert.Equal(["shut"], scan.Unreadable.Keys);
        string[] stored = ["here", "gone", "shut/a", "shut/deep/b", "shutter/c"];
        Assert.Equal(["gone", "shutter/c"], stored.Where(scan.Lacks));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_file_is_sent_whole_and_has_no_stamp_if_it_changed_meanwhile(bool changes)
    {
        var bytes = Enumerable.Range(0, 500_000).Select(number => (byte)(number % 251)).ToArray();
        File.WriteAllBytes(Path.Join(_root, "a"), bytes);
        using var upload = new FileUpload(
            new FolderJob(_root, Everything, -1, false, false, false),
            Reading.Parse(null),
            "a"
        );
        using var body = new MemoryStream();

        if (changes)
        {
            File.AppendAllText(Path.Join(_root, "a"), "more");
        }

        await upload.WriteAsync(body, default);

        var source = JsonNode.Parse(Encoding.UTF8.GetString(body.ToArray()).Split('\n')[1])!;
        Assert.Equal(bytes, Convert.FromBase64String((string)source["data"]!));
        Assert.Equal((changes, changes), (upload.HasChanged, source["file"]!["stamp"] is null));
    }

    // Permissions do not stop root, who runs the tests in most containers.
    private sealed class ShutDisk : IDisk
    {
        private readonly PortableDisk _disk = new();

        public List<string> List(string folder) =>
            folder.EndsWith("shut/", StringComparison.Ordinal)
                ? throw new UnauthorizedAccessException()
                : _disk.List(folder);

        public FileStatus Describe(string path) => _disk.Describe(path);

        public SafeFileHandle Open(string path) => _disk.Open(path);
    }
}
