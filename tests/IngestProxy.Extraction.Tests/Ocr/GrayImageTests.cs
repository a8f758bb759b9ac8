using IngestProxy.Extraction.Ocr;

namespace IngestProxy.Extraction.Tests.Ocr;

public sealed class GrayImageTests
{
    // The stored picture has the rows 123 and 456. Exif says on which side of the view its first row and column lie.
    [Theory]
    [InlineData(1, "123 456")]
    [InlineData(2, "321 654")]
    [InlineData(3, "654 321")]
    [InlineData(4, "456 123")]
    [InlineData(5, "14 25 36")]
    [InlineData(6, "41 52 63")]
    [InlineData(7, "63 52 41")]
    [InlineData(8, "36 25 14")]
    [InlineData(9, "123 456")]
    public void A_picture_is_shown_as_its_orientation_says(int orientation, string rows)
    {
        var stored = new GrayImage(3, 2);
        ((byte[])[1, 2, 3, 4, 5, 6]).CopyTo(stored.Pixels);

        var shown = stored.Oriented(orientation);

        Assert.Equal(
            rows,
            string.Join(' ', shown.Pixels.ToArray().Chunk(shown.Width).Select(row => string.Concat(row)))
        );
    }

    [Fact]
    public void A_picture_that_cannot_be_decoded_is_left_to_tesseract() =>
        Assert.Null(GrayImage.Decode(Scans.Png.AsMemory(0, 60), "image/png"));
}
