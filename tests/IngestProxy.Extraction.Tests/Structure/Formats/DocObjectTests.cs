using IngestProxy.Extraction.Formats.Doc;
using IngestProxy.Extraction.Tests.Formats.Office;

namespace IngestProxy.Extraction.Tests.Structure.Formats;

public sealed class DocObjectTests
{
    [Theory]
    [InlineData(1, 1, 0, "[x]")]
    [InlineData(1, 0, 1, "[ ]")]
    [InlineData(1, 25, 1, "[x]")]
    [InlineData(2, 1, 0, "yes")]
    [InlineData(2, 9, 0, null)]
    public void A_form_field_shows_its_state_or_else_its_default(int type, int state, int initial, string? markdown)
    {
        var name = Raw.Join(Raw.U16(1), Raw.Wide("n\0"));
        var entries = Raw.Join(Raw.U16(0xFFFF, 2, 0, 2), Raw.Wide("no"), Raw.U16(3), Raw.Wide("yes"));

        var field = Raw.Join(
            Raw.I32(-1),
            Raw.U16(type | (state << 2), 0, 0),
            name,
            Raw.U16(initial),
            new byte[20],
            entries
        );

        Assert.Equal(markdown, Of(field));
    }

    [Fact]
    public void A_picture_shows_its_description()
    {
        var options = Raw.Join(Raw.U16(0x13, 0xF00B), Raw.I32(16), Raw.U16(0x8381), Raw.I32(10), Raw.Wide("buoy\0"));
        var shape = Raw.Join(Raw.U16(2, 0xF00A), Raw.I32(8, 0, 0), options);

        Assert.Equal("buoy", Of(Raw.Join(Raw.U16(0xF, 0xF004), Raw.I32(shape.Length), shape)));
    }

    private static string? Of(byte[] content)
    {
        var data = Raw.Join(Raw.I32(0x44 + content.Length), Raw.U16(0x44), new byte[62], content);
        return Structured.Of(sink => ObjectData.Mark(data, sink)).Details.Markdown;
    }
}
