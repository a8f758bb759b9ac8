using System.Formats.Tar;
using System.Security.Cryptography;
using System.Text;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Details;
using IngestProxy.Extraction.Tests.Formats.Office;
using SharpCompress.Compressors.ZStandard;

namespace IngestProxy.Extraction.Tests.Formats.Archives;

public sealed class RarAndZstdTests
{
    private const string Both = "docs/a.txt\nalpha text\nc.txt\ngamma text\n";
    private static readonly (string Name, string Text)[] Files =
    [
        ("docs/a.txt", "alpha text"),
        ("c.txt", "gamma text"),
    ];

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    public void A_rar_gives_the_name_and_text_of_each_file_and_says_if_it_is_cut_off(int version)
    {
        var file = version == 4 ? Rar4() : Rar5();

        Assert.Equal((Both, Gaps.None), Reader.ReadWithGaps(file));
        Assert.Equal(["docs/a.txt", "c.txt"], Detailed.Read(file).Details.Embedded.Select(inner => inner.Name));
        for (var length = file.AsSpan().IndexOf("alpha"u8); length < file.AsSpan().IndexOf("gamma"u8) + 9; length += 3)
        {
            var (text, gaps) = Reader.ReadWithGaps(file[..length]);

            // Version 4 need not mark its end, so a cut between two files cannot be seen.
            var isBetweenFiles = version == 4 && file.AsSpan(..length).EndsWith("text"u8);
            Assert.StartsWith("docs/a.txt\n", text);
            Assert.True(isBetweenFiles || gaps.HasFlag(Gaps.Damaged), $"At {length}");
        }
    }

    [Theory]
    [InlineData("sesame", Both, Gaps.None)]
    [InlineData("wrong", "docs/a.txt\nc.txt\n", Gaps.Locked)]
    [InlineData(null, "docs/a.txt\nc.txt\n", Gaps.Locked)]
    internal void The_password_opens_a_rar(string? password, string text, Gaps gaps) =>
        Assert.Equal((text, gaps), Reader.ReadWithGaps(Rar5("sesame"), new ExtractionRequest { Password = password }));

    [Fact]
    public void A_rar_that_hides_its_names_says_that_it_is_locked()
    {
        byte[] file = [.. "Rar!\x1A\x07\x01\0"u8, .. Block5([4, 0, 0, 0, 1, .. new byte[16]]), .. new byte[64]];

        Assert.Equal(ExtractionFailure.Locked, Assert.Throws<ExtractionException>(() => Reader.Read(file)).Failure);
    }

    [Fact]
    public void The_files_of_a_rar_count_against_the_limit() =>
        Assert.Equal(
            ExtractionFailure.LimitExceeded,
            Assert
                .Throws<ExtractionException>(() =>
                    Reader.Read(Rar5(), options: new ExtractionOptions { MaxArchiveEntries = 1 })
                )
                .Failure
        );

    [Fact]
    public void Zstd_holds_a_file_or_a_tar_in_any_number_of_frames()
    {
        using var tar = new MemoryStream();
        using (var writer = new TarWriter(tar, leaveOpen: true))
        {
            foreach (var (name, text) in Files)
            {
                writer.WriteEntry(
                    new UstarTarEntry(TarEntryType.RegularFile, name) { DataStream = new MemoryStream(Bytes(text)) }
                );
            }
        }

        Assert.Equal((Both, Gaps.None), Reader.ReadWithGaps(Zstd(tar.ToArray())));
        Assert.Equal(("one two\n", Gaps.None), Reader.ReadWithGaps([.. Zstd(Bytes("one ")), .. Zstd(Bytes("two"))]));
        Assert.Equal(Gaps.Damaged, Reader.ReadWithGaps([.. Zstd(Bytes("one ")), .. Zstd(Bytes("two"))[..^2]]).Gaps);
    }

    [Fact]
    public void A_zstd_bomb_is_refused() =>
        Assert.Equal(
            ExtractionFailure.LimitExceeded,
            Assert
                .Throws<ExtractionException>(() =>
                    Reader.Read(Zstd(new byte[8 << 20]), options: new ExtractionOptions { MaxInflatedBytes = 4 << 20 })
                )
                .Failure
        );

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Zstd(byte[] content)
    {
        using var file = new MemoryStream();
        using (var zstd = new CompressionStream(file))
        {
            zstd.Write(content);
        }

        return file.ToArray();
    }

    private static byte[] Rar4()
    {
        static byte[] Block(byte type, int flags, byte[] fields)
        {
            byte[] header = [type, .. Raw.U16(flags, 7 + fields.Length), .. fields];
            return [.. Crc(header)[..2], .. header];
        }

        static byte[] Entry(string name, byte[] data) =>
            [
                .. Block(
                    0x74,
                    0x8000,
                    Raw.Join(
                        Raw.I32(data.Length, data.Length),
                        [2],
                        Crc(data),
                        Raw.I32(0x5821_0000),
                        [29, 0x30],
                        Raw.U16(name.Length, 0x20, 0),
                        Bytes(name)
                    )
                ),
                .. data,
            ];

        var entries = Files.Select(file => Entry(file.Name.Replace('/', '\\'), Bytes(file.Text)));
        return [.. "Rar!\x1A\x07\0"u8, .. Block(0x73, 0, new byte[6]), .. Raw.Join(entries), .. Block(0x7B, 0, [])];
    }

    private static byte[] Rar5(string? password = null)
    {
        byte[] Entry(string name, byte[] plain)
        {
            var (extra, data) = password is null ? ([], plain) : Encrypt(plain, password);
            byte[] sizes = [(byte)extra.Length, (byte)data.Length];
            byte[] fields = [4, (byte)plain.Length, 0, .. Crc(plain), 0, 1, (byte)name.Length, .. Bytes(name)];
            return [.. Block5([2, 3, .. sizes, .. fields, .. extra]), .. data];
        }

        var entries = Files.Select(file => Entry(file.Name, Bytes(file.Text)));
        return [.. "Rar!\x1A\x07\x01\0"u8, .. Block5([1, 0, 0]), .. Raw.Join(entries), .. Block5([5, 0, 0])];
    }

    // The key takes 2^4 rounds. The password's check value takes 32 more, and is folded into eight bytes.
    private static (byte[] Record, byte[] Data) Encrypt(byte[] plain, string password)
    {
        var saltAndVector = new byte[16];
        byte[] Derive(int rounds) =>
            Rfc2898DeriveBytes.Pbkdf2(password, saltAndVector, rounds, HashAlgorithmName.SHA256, 32);
        var check = new byte[8];
        foreach (var (index, value) in Derive(48).Index())
        {
            check[index % 8] ^= value;
        }

        using var aes = Aes.Create();
        aes.Key = Derive(16);
        byte[] record = [1, 0, 1, 4, .. saltAndVector, .. saltAndVector, .. check, .. SHA256.HashData(check)[..4]];
        return ([(byte)record.Length, .. record], aes.EncryptCbc(plain, saltAndVector, PaddingMode.Zeros));
    }

    private static byte[] Block5(byte[] header) =>
        [.. Crc([(byte)header.Length, .. header]), (byte)header.Length, .. header];

    // A zip states the same checksum of its entry.
    private static byte[] Crc(byte[] data) => Build.Zip(("a", data))[14..18];
}
