namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>The bytes that objects are read from: a file's own, or those of one of its object streams.</summary>
internal sealed record PdfOrigin(PdfFile File, ReadOnlyMemory<byte> Bytes)
{
    /// <summary>For an object whose strings and stream are encrypted. Its key depends on its numbers.</summary>
    public PdfCipher? Cipher { get; init; }

    public int Number { get; init; }

    public int Generation { get; init; }

    public ReadOnlyMemory<byte> Decrypt(ReadOnlyMemory<byte> data) =>
        Cipher is null ? data : Cipher.Decrypt(data.Span, Number, Generation);
}
