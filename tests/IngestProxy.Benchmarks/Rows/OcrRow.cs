using IngestProxy.Benchmarks.Documents;
using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>The time for OCR of one scan of 40 pages, with two idle workers against one.</summary>
internal static class OcrRow
{
    private const int Pages = 40;
    private const string Step =
        """{"attachment":{"field":"data","ocr":true,"properties":["content"],"remove_binary":true}}""";

    public static IEnumerable<Result> Measure(Bench bench)
    {
        var onePage = bench
            .Proxy.Url.Simulate(Step, Bulks.Source(Scan(pages: 1)))
            ?["attachment"]?["content"]?.ToString();
        if (string.IsNullOrEmpty(onePage))
        {
            bench.Notes.Add("Skipped OCR: the proxy cannot run Tesseract.");
            yield break;
        }

        Request[] oneFile = [Bulks.Of([Bulks.Source(Scan(Pages))])];
        Func<double> Prepare(Server proxy)
        {
            var route = bench.Route(proxy.Url, $"{Step},{Steps.Drop}");
            return () => Driver.Saturate(route, oneFile, TimeSpan.Zero, clients: 1).Seconds;
        }

        using var two = bench.StartProxy(workers: 2);
        using var one = bench.StartProxy(workers: 1);
        var seconds = bench.Interleave(Prepare(two), Prepare(one));
        yield return new Result(
            $"Faster OCR of {Pages} pages, two workers against one",
            Target.AtLeast(1.7),
            "s",
            new Side("two", seconds[0]),
            new Side("one", seconds[1])
        )
        {
            IsSaving = true,
        };
    }

    // Each page is one picture, on which a scanned strip of two lines stands six times.
    private static Document Scan(int pages)
    {
        const int Width = 760,
            StripHeight = 90,
            Strips = 6;
        using var bitmap = new MemoryStream();
        using (var resource = typeof(OcrRow).Assembly.GetManifestResourceStream("scan.pbm")!)
        {
            resource.CopyTo(bitmap);
        }

        var strip = bitmap.ToArray()[^(Width / 8 * StripHeight)..];
        byte[] rows = [.. Enumerable.Repeat(strip, Strips).SelectMany(bytes => bytes)];

        var pdf = new PdfObjects();
        var tree = pdf.Add();
        int AddPage()
        {
            var picture = pdf.AddStream(
                $"/Subtype/Image/Width {Width}/Height "
                    + $"{StripHeight * Strips}/ColorSpace/DeviceGray/BitsPerComponent 1/Decode[1 0]",
                rows
            );
            var content = pdf.AddStream("", Bytes.Latin1("365 0 0 259 28 20 cm /P Do"));
            return pdf.Add(
                $"<</Type/Page/Parent {tree} 0 R/MediaBox[0 0 420 298]/Contents {content} 0 R"
                    + $"/Resources<</XObject<</P {picture} 0 R>>>>>>"
            );
        }

        int[] kids = [.. Enumerable.Range(1, pages).Select(_ => AddPage())];
        pdf.Set(tree, $"<</Type/Pages/Count {pages}/Kids[{string.Join(' ', kids.Select(kid => $"{kid} 0 R"))}]>>");
        return new Document("scan.pdf", pdf.WithTable($"/Root {pdf.Add($"<</Type/Catalog/Pages {tree} 0 R>>")} 0 R"));
    }
}
