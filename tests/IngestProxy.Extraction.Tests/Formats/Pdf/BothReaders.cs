using IngestProxy.Extraction.Formats;
using IngestProxy.Extraction.Formats.Pdf;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Tests.Formats.Pdf;

/// <summary>A file as the product reads it, and as PDFium alone does.</summary>
/// <param name="Text">The product's text.</param>
/// <param name="PdfiumText">PDFium's.</param>
/// <param name="Path">"fast", "whole file", or what was in doubt on the pages that went to PDFium.</param>
internal sealed record BothReaders(string Text, string PdfiumText, string Path)
{
    public const string Fast = "fast",
        WholeFile = "whole file";

    public static BothReaders Read(byte[] pdf)
    {
        lock (Reader.OneAtATime)
        {
            var context = NewContext();
            using (var pages = new PdfiumPages(pdf, context))
            {
                PdfExtractor.Write(pages, new DocumentInput(pdf, null), context);
            }

            var result = Reader.Read(pdf);
            Assert.Equal(context.Metadata.Pages, result.Pages);
            Assert.Equal(
                context.Metadata.Values,
                result.Metadata.Where(field => field.Key is not Field.Language).ToDictionary()
            );
            return new BothReaders(result.Text, context.Text.ToString(), PathOf(pdf));
        }
    }

    /// <summary>The text of a page on which the two agree, and which the fast path has read itself.</summary>
    public static string TextOf(PdfBuilder pdf)
    {
        var both = Read(pdf.Build());
        both.AssertEqual();
        return both.Text.Trim();
    }

    public static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public void AssertEqual(string path = Fast)
    {
        Assert.Equal(path, Path);
        Assert.Equal(PdfiumText, Text);
        Assert.NotEmpty(Words(Text));
    }

    private static string PathOf(byte[] pdf)
    {
        var context = NewContext();
        try
        {
            using var pages = FastPages.Open(pdf, context);
            if (pages is null)
            {
                return WholeFile;
            }

            PdfExtractor.Write(pages, new DocumentInput(pdf, null), context);
            return pages.Doubts.Count == 0 ? Fast : string.Join("; ", pages.Doubts);
        }
        catch (PdfDoubtException)
        {
            return WholeFile;
        }
    }

    public static ExtractionContext NewContext() =>
        new(
            new ExtractionRequest(),
            new TextSink(ExtractionRequest.DefaultMaxChars),
            new ExtractionBudget(new()),
            FormatRegistry.Instance
        );
}
