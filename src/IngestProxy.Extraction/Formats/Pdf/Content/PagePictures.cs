using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>
/// Measures how much of a page its pictures cover, without decoding any. That tells a scan from a title page.
/// </summary>
internal sealed class PagePictures : IDisposable
{
    // The content of a scan is a few operators. Past these limits, what has been found so far counts.
    private const int MaxContentBytes = 4 << 20,
        LeastFormBytes = 256,
        MaxFormDepth = 8;

    private const double AreaOfA4 = 595.0 * 842;

    private readonly ContentScanner _scanner = new();
    private readonly ExtractionBudget _budget;
    private double _area;
    private int _contentBytes;

    private PagePictures(ExtractionBudget budget) => _budget = budget;

    /// <returns>
    /// The pictures' area over the page's, which passes 1 where they overlap, and the length of the page's content.
    /// </returns>
    public static (double Share, int ContentBytes) Measure(PdfDictionary page, ExtractionBudget budget)
    {
        using var pictures = new PagePictures(budget);
        try
        {
            var resources = PdfPageTree.Inherited(page, "Resources") as PdfDictionary;
            pictures.Follow(page, page.Items("Contents").OfType<PdfDictionary>(), resources, scale: 1, depth: 0);
        }
        catch (PdfDoubtException)
        {
            // The pictures before the damage count.
        }

        return (pictures._area / AreaOf(page), pictures._contentBytes);
    }

    public void Dispose() => _scanner.Dispose();

    private static double AreaOf(PdfDictionary page)
    {
        var box = PdfPageTree.Inherited(page, "CropBox") ?? PdfPageTree.Inherited(page, "MediaBox");
        var area = NumbersIn(box, page) is [var left, var bottom, var right, var top]
            ? Math.Abs((right - left) * (top - bottom))
            : 0;
        return area >= 1 ? area : AreaOfA4;
    }

    private static double[] NumbersIn(object? list, PdfDictionary owner) =>
        list is List<object?> { Count: <= 6 } items ? [.. items.Select(item => owner.RealOf(item) ?? 0)] : [];

    // An image fills the unit square, so its area is the determinant of the transformation (ISO 32000-1, 8.9.4).
    private void Follow(
        PdfDictionary owner,
        IEnumerable<PdfDictionary> streams,
        PdfDictionary? resources,
        double scale,
        int depth
    )
    {
        using var buffer = new PdfBuffer();
        foreach (var stream in streams.TakeWhile(_ => _contentBytes < MaxContentBytes))
        {
            var start = buffer.Length;
            _ = PdfStreams.TryAppend(stream, buffer, start + MaxContentBytes - _contentBytes, _budget);
            _contentBytes += Math.Max(buffer.Length - start, LeastFormBytes);
            buffer.Add((byte)' ');
        }

        var content = buffer.Span;
        if (content.IndexOf("Do"u8) < 0 && content.IndexOf("BI"u8) < 0)
        {
            return;
        }

        var origin = new PdfOrigin(owner.Origin.File, buffer.Memory);
        var saved = new Stack<double>();
        var at = 0;
        while (_scanner.Next(origin, content, ref at) is not Operator.End and var found)
        {
            switch (found)
            {
                case Operator.Save:
                    saved.Push(scale);
                    break;
                case Operator.Restore when saved.Count > 0:
                    scale = saved.Pop();
                    break;
                case Operator.Transform:
                    var matrix = _scanner.Numbers(6);
                    scale *= Math.Abs(((double)matrix[0] * matrix[3]) - ((double)matrix[1] * matrix[2]));
                    break;
                case Operator.BeginImage:
                    _area += scale;
                    at = ContentScanner.SkipInlineImage(content, at);
                    break;
                case Operator.DrawObject:
                    var name = PdfParser.DecodeName(_scanner.LastName(content));
                    Draw(resources?.Dictionary("XObject")?.Dictionary(name), resources, scale, depth);
                    break;
            }
        }
    }

    private void Draw(PdfDictionary? item, PdfDictionary? resources, double scale, int depth)
    {
        var kind = item?.Name("Subtype");
        if (kind is "Image")
        {
            _area += scale;
        }

        if (kind is not "Form" || depth == MaxFormDepth || _contentBytes >= MaxContentBytes)
        {
            return;
        }

        if (NumbersIn(item!["Matrix"], item) is [var a, var b, var c, var d, _, _])
        {
            scale *= Math.Abs((a * d) - (b * c));
        }

        Follow(item, [item], item.Dictionary("Resources") ?? resources, scale, depth + 1);
    }
}
