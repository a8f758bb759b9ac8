using IngestProxy.Extraction.Formats.Visio;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Details;
using IngestProxy.Extraction.Tests.Formats.Office;
using IngestProxy.Extraction.Tests.Formats.Ooxml;

namespace IngestProxy.Extraction.Tests.Formats.Visio;

public sealed class VisioTests
{
    [Theory]
    [InlineData(11)]
    [InlineData(6)]
    public void A_binary_drawing_gives_the_text_of_its_shapes_once(int version)
    {
        byte[] Pointer(int type, int offset, int length, int format) =>
            [.. Raw.I32(type, 0, offset, length), .. Raw.U16(format)];
        byte[] Chunk(int type, int list, byte[] data) => [.. Raw.I32(type, 0, list, data.Length), 1, 0, 0x50, .. data];
        var list = Raw.Join(Chunk(0x65, 1, [1, 2]), Raw.I32(version == 6 ? [-1, -1] : [-1, -1, -1]));
        var chunks = Raw.Join(
            list,
            Chunk(0x0E, 0, [.. new byte[8], .. version == 6 ? Raw.Narrow("Quai é\n\0") : Raw.Wide("Quai é\n\0")])
        );
        var packed = Raw.Join(chunks.Chunk(8).Select(literals => (byte[])[0xFF, .. literals]));
        var root = Pointer(0x14, 0x40, 0x40, 0x50);
        var document = Raw.Block(
            0x200,
            (0, Raw.Narrow("Visio (TM) Drawing")),
            (0x1A, [(byte)version]),
            (0x24, root),
            (0x40, Raw.Join(Raw.I32(4, 2, 0), Pointer(0x15, 0x100, packed.Length, 0xD2), root)),
            (0x100, packed)
        );

        Assert.Equal("Quai é", Raw.Words(Build.Ole(("VisioDocument", document))));
        Assert.Equal("1: Quai é", Detailed.Pages(Build.Ole(("VisioDocument", document))));
    }

    [Fact]
    public void Repeated_bytes_are_unpacked() =>
        Assert.Equal("abababa"u8, VisioCompression.Unpack([0b011, (byte)'a', (byte)'b', 0xEE, 0xF2]).Span);

    [Theory]
    [InlineData("drawing")]
    [InlineData("template.macroEnabled")]
    public void A_package_gives_the_text_of_its_pages(string kind)
    {
        var file = new Package("visio/document.xml", $"ms-visio.{kind}.main+xml")
            .Xml("visio/document.xml", "")
            .Related("pages", "visio/pages.xml", "<Page><Rel r:id='visio/one.xml'/></Page>")
            .Related("page", "visio/one.xml", "<Shape><Text>Light<cp IX='1'/>house</Text></Shape>", "visio/pages.xml");

        Assert.Equal(("Lighthouse\n", 1), (file.Text(), Reader.Read(file.ToBytes()).Pages));
        Assert.Equal("1: Lighthouse", Detailed.Pages(file.ToBytes()));
    }
}
