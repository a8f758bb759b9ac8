using System.Buffers;

namespace IngestProxy.Extraction.Markup;

/// <summary>The unread bytes at the front of a stream, in a pooled buffer.</summary>
/// <param name="source">The stream, which is disposed of with this window.</param>
internal sealed class ByteWindow(Stream source) : IDisposable
{
    private const int InitialSize = 16 << 10;

    // Only a single tag makes the window grow. Word keeps whole pictures in attributes, but none near this size.
    private const int MaxSize = 64 << 20;

    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(InitialSize);
    private int _start;
    private int _end;

    public ReadOnlySpan<byte> Unread => new(_buffer, _start, _end - _start);

    public void Advance(int count) => _start += count;

    /// <summary>Reads more of the stream into <see cref="Unread"/>.</summary>
    /// <returns>False if the stream has ended, or the window can grow no more.</returns>
    public bool Extend()
    {
        var length = _end - _start;
        var mustGrow = length == _buffer.Length && length < MaxSize;
        var next = mustGrow ? ArrayPool<byte>.Shared.Rent(length * 2) : _buffer;
        Unread.CopyTo(next);
        if (next != _buffer)
        {
            ArrayPool<byte>.Shared.Return(_buffer);
        }

        _buffer = next;
        _start = 0;
        _end = length;
        _end += source.ReadAtLeast(next.AsSpan(length), next.Length - length, throwOnEndOfStream: false);
        return _end > length;
    }

    /// <summary>Whether <paramref name="count"/> bytes are there, after reading more if need be.</summary>
    public bool Has(int count) => _end - _start >= count || (Extend() && _end - _start >= count);

    /// <summary>Moves past the next <paramref name="mark"/>.</summary>
    public bool SkipPast(ReadOnlySpan<byte> mark)
    {
        int found;
        while ((found = Unread.IndexOf(mark)) < 0)
        {
            Advance(Math.Max(0, Unread.Length - mark.Length + 1));
            if (!Extend())
            {
                return false;
            }
        }

        Advance(found + mark.Length);
        return true;
    }

    public void Dispose()
    {
        if (_buffer.Length > 0)
        {
            ArrayPool<byte>.Shared.Return(_buffer);
        }

        _buffer = [];
        _start = 0;
        _end = 0;
        source.Dispose();
    }
}
