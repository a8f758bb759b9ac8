using IngestProxy.Extraction.Tests.Formats.Pdf;

namespace IngestProxy.EndToEnd.Tests.Harness;

internal static class Samples
{
    public static byte[] LockedPdf => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Samples", "locked.pdf"));

    public static byte[] Pdf(string text) => new PdfBuilder { Content = $"({text}) Tj" }.Build();
}
