using System.IO.Compression;
using IngestProxy.Extraction.Tests.Formats.Pdf;

namespace IngestProxy.EndToEnd.Tests.Harness;

internal static class Samples
{
    public static byte[] LockedPdf =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Samples", "locked.pdf"));

    public static byte[] Pdf(string text) => new PdfBuilder { Content = $"({text}) Tj" }.Build();

    public static byte[] Zip(params IEnumerable<(string Name, byte[] Content)> files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }
}
