using System.Text;
using IngestProxy.Benchmarks.Documents;
using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>
/// The CPU time of the proxy and its workers for one file of 5 MB: as an upload, against the same as base64 in a write
/// to <c>_doc</c>. Like most files of that size, it has a few pages of text and a large picture.
/// </summary>
internal static class UploadRow
{
    private const int PictureBytes = 5_000_000;
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(2);

    public static IEnumerable<Result> Measure(Bench bench)
    {
        var file = new Document("brochure.pdf", Brochure());
        var route = bench.Route(bench.Proxy.Url, Steps.Extract);
        Func<double> Prepare(string path, byte[] body)
        {
            Request[] requests = [new Request($"{path}?pipeline={route.Pipeline}", body, Items: 1)];
            bench.WarmUp(duration => bench.Index(route, requests, duration));
            return () => bench.WithProxyCpu(() => bench.Index(route, requests, Duration)).ProxyMilliseconds;
        }

        var times = bench.Interleave(
            Prepare($"/_proxy/upload/{route.Index}", file.Bytes),
            Prepare($"/{route.Index}/_doc", Encoding.ASCII.GetBytes(Bulks.Source(file)))
        );
        yield return new Result(
            "The proxy's CPU for an upload of 5 MB, against base64",
            Target.AtMost(0.6),
            "ms",
            new Side("upload", times[0]),
            new Side("base64", times[1])
        );
    }

    private static byte[] Brochure()
    {
        var prose = new Prose(5);
        var pixels = new byte[PictureBytes];
        prose.Random.NextBytes(pixels);

        var pdf = new PdfObjects();
        var pages = pdf.Add();
        var font = pdf.Add("<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>");
        var picture = pdf.AddStream(
            $"/Subtype/Image/Width 2500/Height {PictureBytes / 2500}/ColorSpace/DeviceGray/BitsPerComponent 8",
            pixels
        );
        int AddPage()
        {
            var lines = Prose.Repeat(30, _ => $"({prose.Heading()} {prose.Heading()})' ");
            var content = pdf.AddStream(
                "",
                Bytes.Latin1($"q 250 0 0 200 72 72 cm /P Do Q BT /F 11 Tf 14 TL 72 750 Td {lines}ET")
            );
            return pdf.Add(
                $"<</Type/Page/Parent {pages} 0 R/MediaBox[0 0 595 842]/Contents {content} 0 R"
                    + $"/Resources<</Font<</F {font} 0 R>>/XObject<</P {picture} 0 R>>>>>>"
            );
        }

        int[] kids = [.. Enumerable.Range(1, 5).Select(_ => AddPage())];
        pdf.Set(
            pages,
            $"<</Type/Pages/Count {kids.Length}/Kids[{string.Join(' ', kids.Select(kid => $"{kid} 0 R"))}]>>"
        );
        return pdf.WithTable($"/Root {pdf.Add($"<</Type/Catalog/Pages {pages} 0 R>>")} 0 R");
    }
}
