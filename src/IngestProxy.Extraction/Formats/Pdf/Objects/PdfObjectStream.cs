using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>The objects that are packed into one stream (ISO 32000-1, 7.5.7).</summary>
internal sealed class PdfObjectStream
{
    private readonly PdfOrigin _origin;
    private readonly int[] _numbers,
        _offsets;

    public PdfObjectStream(PdfDictionary stream, ExtractionBudget budget)
    {
        _origin = new PdfOrigin(stream.Origin.File, PdfStreams.Read(stream, budget));

        // A member takes at least four bytes of the header.
        var count = Math.Clamp(stream.Number("N") ?? 0, 0, _origin.Bytes.Length / 4);
        var first = stream.Number("First") ?? 0;
        _numbers = new int[count];
        _offsets = new int[count];
        var header = new PdfParser(_origin, 0);
        for (
            var index = 0;
            index < count && header.TryReadInteger(out var number) && header.TryReadInteger(out var offset);
            index++
        )
        {
            _numbers[index] = (int)number;
            _offsets[index] = (int)(first + offset);
        }
    }

    /// <summary>Looks for an object at the index that the cross-references give, and then among the others.</summary>
    public bool TryRead(int number, int index, out object? value)
    {
        if (index >= _numbers.Length || _numbers[index] != number)
        {
            index = Array.LastIndexOf(_numbers, number);
        }

        value = index < 0 ? null : new PdfParser(_origin, _offsets[index]).Read();
        return index >= 0;
    }
}
