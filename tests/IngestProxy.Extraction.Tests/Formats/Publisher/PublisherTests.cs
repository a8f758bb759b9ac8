using IngestProxy.Extraction.Tests.Formats.Office;
using OpenMcdf;

namespace IngestProxy.Extraction.Tests.Formats.Publisher;

public sealed class PublisherTests
{
    [Fact]
    public void A_publication_gives_its_stories()
    {
        var text = Raw.Wide("Harbour news\rTides\r");
        var entry = Raw.Join(
            Raw.U16(0x18),
            Raw.Narrow("TEXT"),
            Raw.U16(0, 1, 0),
            Raw.Narrow("TEXT"),
            Raw.I32(0x200, text.Length)
        );
        using var file = new MemoryStream();
        using (var root = RootStorage.Create(file, flags: StorageModeFlags.LeaveOpen))
        {
            using var contents = root.CreateStorage("Quill").CreateStorage("QuillSub").CreateStream("CONTENTS");
            contents.Write(
                Raw.Block(
                    0x300,
                    (0, Raw.Narrow("CHNKINK ")),
                    (0x18, Raw.U16(0x01F8, 1, -1, -1)),
                    (0x20, entry),
                    (0x200, text)
                )
            );
        }

        Assert.Equal("Harbour news\nTides\n", Reader.Read(file.ToArray()).Text);
    }
}
