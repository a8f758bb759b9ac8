using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Tests.Containers;
using OpenMcdf;

namespace IngestProxy.Extraction.Tests.Formats.Office;

public sealed class OleFileTests
{
    [Theory]
    [InlineData(1251, "Отчёт")]
    [InlineData(932, "報告書")]
    [InlineData(10000, "Café")]
    public void Properties_are_read_in_their_code_page(int codePage, string title)
    {
        byte[] Text(string text) => [.. Raw.I32(0x1E), .. Build.Counted(Raw.Narrow(text + "\0", codePage))];
        byte[] Time(long time) => [.. Raw.I32(0x40), .. BitConverter.GetBytes(time)];
        var saved = new DateTime(2024, 5, 1, 10, 0, 0, DateTimeKind.Utc).ToFileTimeUtc();
        var set = PropertySet(
            (2, Text(title)),
            (4, Text("Port;Pilots")),
            (11, Time(0)),
            (13, Time(saved)),
            (14, Raw.I32(3, 7)),
            (1, Raw.I32(2, codePage))
        );

        var result = Reader.Read(Build.Ole(("\u0005SummaryInformation", set)));

        Assert.Equal(
            new Dictionary<Field, string>
            {
                [Field.Title] = title,
                [Field.Author] = "Port",
                [Field.Modified] = "2024-05-01T10:00:00Z",
            },
            result.Metadata
        );
        Assert.Equal(7, result.Pages);
    }

    [Fact]
    public void Streams_that_lie_in_many_pieces_are_read_whole()
    {
        var content = new byte[9 << 20];
        new Random(1).NextBytes(content);
        using var bytes = new MemoryStream();
        using (var root = RootStorage.Create(bytes, flags: StorageModeFlags.LeaveOpen))
        {
            root.CreateStream("first").Dispose();
            root.CreateStream("second").Dispose();
            using Stream first = root.OpenStream("first"),
                second = root.OpenStream("second");
            foreach (var piece in content.Chunk(1 << 20))
            {
                first.Write(piece);
                second.Write(piece, 0, 5000);
            }
        }

        using var file = new CompoundFile(new DocumentInput(bytes.ToArray()));

        Assert.True(file.Read("FIRST").Span.SequenceEqual(content));
        Assert.Equal(9 * 5000, file.Read("second").Length);
    }

    [Fact]
    public void A_container_with_nothing_left_to_read_names_the_cause() =>
        Assert.EndsWith(
            "its OLE2 directory is missing or damaged.",
            Assert.Throws<ExtractionException>(() => Reader.Read(Reader.Sample("Office/report.doc")[..600])).Message
        );

    [Fact]
    public void A_directory_that_leads_nowhere_is_not_taken_for_an_empty_file()
    {
        var file = Build.Ole(("Data", "words"));
        file[file.AsSpan().IndexOf(Raw.Wide("Root Entry")) + 76] = 99;

        Assert.EndsWith(
            "directory is missing or damaged.",
            Assert.Throws<ExtractionException>(() => Reader.Read(file)).Message
        );
    }

    [Theory]
    [InlineData("report.doc")]
    [InlineData("default-password.xls")]
    [InlineData("cryptoapi.ppt")]
    public void Damage_anywhere_gives_text_or_a_named_cause(string name)
    {
        var random = new Random(1);
        for (var round = 0; round < 100; round++)
        {
            var file = Reader.Sample($"Office/{name}");
            for (var i = 0; i < 20; i++)
            {
                file[random.Next(8, file.Length)] = (byte)random.Next(256);
            }

            var fault = Record.Exception(() => Raw.Words(file, "sesame"));

            Assert.True(
                fault
                    is null
                        or ExtractionException { InnerException: null or InvalidDataException or EndOfStreamException },
                $"{fault}"
            );
        }
    }

    private static byte[] PropertySet(params (int Id, byte[] Value)[] properties)
    {
        var start = 8 + (8 * properties.Length);
        var index = properties.Select(
            (property, i) => Raw.I32(property.Id, start + properties[..i].Sum(before => before.Value.Length))
        );
        var header = Raw.Block(56, (0, Raw.U16(0xFFFE)), (44, Raw.I32(48, 0, properties.Length)));
        return [.. header, .. Raw.Join(index), .. Raw.Join(properties.Select(property => property.Value))];
    }
}
