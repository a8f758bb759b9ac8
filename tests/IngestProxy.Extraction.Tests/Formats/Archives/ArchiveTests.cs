using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using IngestProxy.Extraction.Tests.Containers;

namespace IngestProxy.Extraction.Tests.Formats.Archives;

public sealed class ArchiveTests
{
    private const string Both = "a.txt\nalpha text\nc.txt\ngamma text\n";
    private static readonly ExtractionOptions FewBytes = new() { MaxInflatedBytes = 4 << 20 };

    [Theory]
    [InlineData("plain.7z", null, "a.txt\nalpha text\nb.png\nc.txt\ngamma text\n")]
    [InlineData("files.tar.xz", null, Both)]
    [InlineData("files.tar.bz2", null, Both)]
    [InlineData("locked.7z", "sesame", Both)]
    [InlineData("hidden.7z", "sesame", Both)]
    [InlineData("aes.zip", "sesame", Both)]
    [InlineData("zipcrypto.zip", "sesame", Both)]
    public void An_archive_gives_the_name_and_text_of_each_file(string name, string? password, string expected) =>
        Assert.Equal(
            expected,
            Reader.Read(Reader.Sample("Archives/" + name), new ExtractionRequest { Password = password }).Text
        );

    [Theory]
    [InlineData("locked.7z", null)]
    [InlineData("locked.7z", "wrong")]
    [InlineData("aes.zip", null)]
    [InlineData("aes.zip", "wrong")]
    [InlineData("zipcrypto.zip", "wrong")]
    public void A_locked_archive_gives_the_names_that_it_shows(string name, string? password) =>
        Assert.Equal(
            ["a.txt", "c.txt"],
            Reader
                .Read(Reader.Sample("Archives/" + name), new ExtractionRequest { Password = password })
                .Text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        );

    [Fact]
    public void An_archive_that_hides_its_names_says_that_it_is_locked() =>
        Assert.Equal(
            ExtractionFailure.Locked,
            Assert.Throws<ExtractionException>(() => Reader.Read(Reader.Sample("Archives/hidden.7z"))).Failure
        );

    [Theory]
    [InlineData(850, "Übersicht März.txt")]
    [InlineData(1252, "résumé détaillé.txt")]
    [InlineData(866, "годовой отчет компании.txt")]
    [InlineData(932, "会議の予定表について.txt")]
    [InlineData(936, "年度工作报告和计划.txt")]
    public void Names_in_a_legacy_encoding_are_read(int codePage, string name)
    {
        using var file = new MemoryStream();
        using (
            var zip = new ZipArchive(
                file,
                ZipArchiveMode.Create,
                true,
                CodePagesEncodingProvider.Instance.GetEncoding(codePage)
            )
        )
        {
            zip.CreateEntry(name);
        }

        Assert.Equal(name, Reader.Read(file.ToArray()).Text.Trim());
    }

    [Theory]
    [InlineData(TarEntryFormat.V7, 1)]
    [InlineData(TarEntryFormat.Ustar, 30)]
    [InlineData(TarEntryFormat.Pax, 90)]
    [InlineData(TarEntryFormat.Gnu, 90)]
    public void Every_kind_of_tar_is_read_with_its_long_names(TarEntryFormat format, int folders)
    {
        var name = string.Concat(Enumerable.Repeat("dir/", folders)) + "ü.txt";
        var tar = Tar(format, (name, "first"), ("b.txt", "second"));

        Assert.Equal($"{name}\nfirst\nb.txt\nsecond\n", Reader.Read(tar).Text);
        Assert.Equal($"{name}\nfirst\nb.txt\nsecond\n", Reader.Read(Gzip(tar)).Text);
    }

    [Fact]
    public void Archives_inside_archives_are_followed_only_to_the_depth_limit() =>
        Assert.Equal(
            "1.zip\n2.zip\n",
            Reader
                .Read(
                    Build.Zip(("1.zip", Build.Zip(("2.zip", Build.Zip(("deep.txt", "text")))))),
                    options: new ExtractionOptions { MaxEmbeddingDepth = 1 }
                )
                .Text
        );

    [Fact]
    public void Unpacking_stops_once_the_text_is_long_enough()
    {
        var log = string.Concat(Enumerable.Repeat("a line of the log\n", 500_000));
        byte[][] files =
        [
            Gzip(Encoding.ASCII.GetBytes(log)),
            Gzip(Tar(TarEntryFormat.Pax, ("a.log", log))),
            Build.Zip(("a.log", log)),
        ];

        Assert.All(files, file =>
            Assert.Equal(ExtractionRequest.DefaultMaxChars, Reader.Read(file, options: FewBytes).Text.Length)
        );
    }

    [Fact]
    public void A_bomb_is_refused_but_an_image_is_not_even_unpacked()
    {
        var zeros = new byte[8 << 20];

        Assert.Equal("a.png\n", Reader.Read(Build.Zip(("a.png", zeros)), options: FewBytes).Text);
        Assert.All([Gzip(zeros), Build.Zip(("a.zip", Build.Zip(("a", zeros))))], file =>
            Assert.Equal(
                ExtractionFailure.LimitExceeded,
                Assert.Throws<ExtractionException>(() => Reader.Read(file, options: FewBytes)).Failure
            )
        );
    }

    [Fact]
    public void A_truncated_archive_gives_what_is_left() =>
        Assert.Equal("a.txt\nfir\n", Reader.Read(Tar(TarEntryFormat.Ustar, ("a.txt", "first"))[..515]).Text);

    private static byte[] Gzip(byte[] content)
    {
        using var file = new MemoryStream();
        using (var gzip = new GZipStream(file, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }

        return file.ToArray();
    }

    private static byte[] Tar(TarEntryFormat format, params (string Name, string Text)[] entries)
    {
        using var file = new MemoryStream();
        using (var tar = new TarWriter(file, format))
        {
            foreach (var (name, text) in entries)
            {
                TarEntry entry = format switch
                {
                    TarEntryFormat.V7 => new V7TarEntry(TarEntryType.V7RegularFile, name),
                    TarEntryFormat.Ustar => new UstarTarEntry(TarEntryType.RegularFile, name),
                    TarEntryFormat.Gnu => new GnuTarEntry(TarEntryType.RegularFile, name),
                    _ => new PaxTarEntry(TarEntryType.RegularFile, name),
                };
                entry.DataStream = new MemoryStream(Encoding.UTF8.GetBytes(text));
                tar.WriteEntry(entry);
            }
        }

        return file.ToArray();
    }
}
