using IngestProxy.Extraction.Tests.Structure;

namespace IngestProxy.Extraction.Tests.Formats.Pdf.Layout;

/// <summary>A PDF of several sheets. The first of <see cref="Objects"/> is object 3.</summary>
internal sealed class Booklet(params Sheet[] sheets)
{
    public string Catalog { get; init; } = "";

    public string Resources { get; init; } = "";

    public string[] Objects { get; init; } = [];

    /// <summary>The Markdown on which the fast path and PDFium agree.</summary>
    public static string Markdown(params Sheet[] sheets) => new Booklet(sheets).Markdown();

    public static ExtractionOptions Options(bool fastPath) => new() { PdfFastPath = fastPath };

    public string Markdown()
    {
        var file = Build();
        var fast = Structured.Read(file);
        var pdfium = Structured.Read(file, options: Options(fastPath: false));
        Assert.Null(fast.BugStack ?? pdfium.BugStack);
        Assert.Equal(fast.Details.Markdown, pdfium.Details.Markdown);
        return fast.Details.Markdown?.TrimEnd() ?? "";
    }

    public byte[] Build()
    {
        var firstPage = 3 + Objects.Length;
        var kids = string.Concat(sheets.Select((_, index) => $"{firstPage + (2 * index)} 0 R "));
        var fonts =
            Font(Sheet.Plain, "Helvetica")
            + Font(Sheet.Bold, "Helvetica-Bold")
            + Font(Sheet.Italic, "Helvetica-Oblique")
            + Font(Sheet.Monospace, "Courier");
        List<string> objects =
        [
            $"<</Type/Catalog/Pages 2 0 R{Catalog}>>",
            $"<</Type/Pages/Kids[{kids}]/Count {sheets.Length}/MediaBox[0 0 600 800]"
                + $"/Resources<</Font<<{fonts}>>{Resources}>>>>",
            .. Objects,
        ];
        foreach (var sheet in sheets)
        {
            objects.Add($"<</Type/Page/Parent 2 0 R/Contents {objects.Count + 2} 0 R{sheet.Entries}>>");
            objects.Add(PdfBuilder.Stream(sheet.ToString()));
        }

        return PdfBuilder.FileOf(objects);
    }

    private static string Font(string name, string baseFont) =>
        $"/{name}<</Type/Font/Subtype/Type1/BaseFont/{baseFont}/Encoding/WinAnsiEncoding>>";
}
