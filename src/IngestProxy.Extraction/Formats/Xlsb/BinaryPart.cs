using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Xlsb;

/// <summary>
/// Walks the records of a part ([MS-XLSB] 2.1.4). A missing part is empty, and a truncated one ends at the cut.
/// </summary>
internal sealed class BinaryPart(Stream? content, ExtractionBudget budget) : IDisposable
{
    // A cell has up to 32,767 characters, and a few bytes for each run of them.
    private const int LongestRecord = 1 << 20;

    private readonly Stream _stream = content is null ? Stream.Null : new BufferedStream(content);
    private byte[] _buffer = new byte[256];

    public int Type { get; private set; }

    /// <summary>Valid until the next record.</summary>
    public ByteRange Data { get; private set; }

    /// <summary>Takes a counted string (2.5.168), which is empty if it is null.</summary>
    public static string TakeString(ref ByteRange rest)
    {
        var text = rest.Cut(4, 2L * rest.I32(0));
        rest = rest.Cut(4 + text.Length);
        return text.Utf16();
    }

    public string StringAt(int offset) => Data.Cut(offset + 4, 2L * Data.I32(offset)).Utf16();

    public bool Next()
    {
        var type = ReadNumber(2);
        if (type is not null && TryReadRecord(type.Value))
        {
            return true;
        }

        if (type is not null || content is ForwardStream { IsDamaged: true })
        {
            budget.NoteGap(Gaps.Damaged);
        }

        return false;
    }

    public void Dispose() => _stream.Dispose();

    private bool TryReadRecord(int type)
    {
        if (ReadNumber(4) is not { } length)
        {
            return false;
        }

        var kept = Math.Min(length, LongestRecord);
        if (_buffer.Length < kept)
        {
            _buffer = new byte[Math.Max(kept, 2 * _buffer.Length)];
        }

        if (_stream.ReadAtLeast(_buffer.AsSpan(0, kept), kept, throwOnEndOfStream: false) < kept)
        {
            return false;
        }

        for (var left = length - kept; left > 0; left--)
        {
            if (_stream.ReadByte() < 0)
            {
                return false;
            }
        }

        (Type, Data) = (type, new ByteRange(_buffer.AsMemory(0, kept)));
        return true;
    }

    private int? ReadNumber(int mostBytes)
    {
        for (int i = 0, number = 0, next; (next = _stream.ReadByte()) >= 0; i++)
        {
            number |= (next & 0x7F) << (7 * i);
            if (next < 0x80 || i == mostBytes - 1)
            {
                return number;
            }
        }

        return null;
    }
}
