using System.Buffers;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>Decoded data, in memory that is lent.</summary>
internal sealed class PdfBuffer : IDisposable
{
    // The pool would keep a larger array for long after the one file that needed it.
    private const int FirstSize = 64 << 10,
        LargestLent = 1 << 20;

    private byte[] _bytes = ArrayPool<byte>.Shared.Rent(FirstSize);

    public int Length { get; private set; }

    public ReadOnlyMemory<byte> Memory => new(_bytes, 0, Length);

    public ReadOnlySpan<byte> Span => new(_bytes, 0, Length);

    /// <summary>
    /// Reads to the end, or until the buffer holds <paramref name="limit"/> bytes, and says how many were added.
    /// </summary>
    public int Fill(Stream source, int limit)
    {
        var start = Length;
        while (Length < limit)
        {
            MakeRoom();
            var count = source.Read(_bytes.AsSpan(Length, Math.Min(_bytes.Length, limit) - Length));
            if (count == 0)
            {
                break;
            }

            Length += count;
        }

        return Length - start;
    }

    public void Add(byte value)
    {
        MakeRoom();
        _bytes[Length++] = value;
    }

    public void Dispose() => Replace([]);

    private void MakeRoom()
    {
        if (Length < _bytes.Length)
        {
            return;
        }

        var size = (int)Math.Min(2L * Length, Array.MaxLength);
        var larger =
            size <= LargestLent ? ArrayPool<byte>.Shared.Rent(size) : GC.AllocateUninitializedArray<byte>(size);
        Span.CopyTo(larger);
        Replace(larger);
    }

    private void Replace(byte[] bytes)
    {
        if (_bytes.Length is > 0 and <= LargestLent)
        {
            ArrayPool<byte>.Shared.Return(_bytes);
        }

        _bytes = bytes;
    }
}
