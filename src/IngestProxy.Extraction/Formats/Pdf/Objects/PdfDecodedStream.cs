using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>The data of a stream as it comes out of its filters, which knows whether any of them lost a part.</summary>
internal sealed class PdfDecodedStream(Stream raw) : ForwardStream
{
    private readonly List<PdfInflater> _inflaters = [];

    /// <summary>The output of the last filter so far.</summary>
    public Stream Data { get; private set; } = raw;

    /// <summary>Whether the data is cut short in the file, or under a filter that is unknown or for images.</summary>
    public bool IsIncomplete { get; set; }

    /// <summary>It is known only once the data has been read.</summary>
    public override bool IsDamaged => IsIncomplete || _inflaters.Exists(static inflater => inflater.IsDamaged);

    public bool HasOddHeader => _inflaters.Exists(static inflater => inflater.HasOddHeader);

    /// <param name="filter">Reads <see cref="Data"/>, and disposes of it.</param>
    public void AddFilter(Stream filter)
    {
        if (filter is PdfInflater inflater)
        {
            _inflaters.Add(inflater);
        }

        Data = filter;
    }

    public override int Read(Span<byte> buffer) => Data.Read(buffer);

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            Data.Dispose();
        }

        base.Dispose(disposing);
    }
}
