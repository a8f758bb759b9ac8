namespace IngestProxy.Extraction.Tests.Formats.Pdf;

public sealed class LargePdfTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(17 << 10)]
    public void The_size_of_an_image_does_not_change_the_text_around_it(int rows)
    {
        var pdf = new PdfBuilder
        {
            Content = "(Before) Tj ET /I Do /X Do BT /F 12 Tf 50 500 Td (After) Tj",
            Page =
                "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>/XObject<</I 6 0 R/X 7 0 R>>>>",
            Objects =
            [
                PdfBuilder.Stream(
                    new string('x', rows << 10),
                    $"/Subtype/Image/Width 1024/Height {rows}/ColorSpace/DeviceGray/BitsPerComponent 8"
                ),
                PdfBuilder.Stream("BT /F 12 Tf 50 600 Td (Inside) Tj ET", "/Subtype/Form/BBox[0 0 600 800]"),
            ],
        };

        Assert.Equal(
            ["Before", "Inside", "After"],
            Reader.Read(pdf.Build()).Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );
    }
}
