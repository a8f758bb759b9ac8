using System.Buffers;
using System.Text;

namespace IngestProxy.Commands.Feeds.Reading;

/// <summary>A window that moves through a text of any length. It counts lines, and can keep what it passes.</summary>
/// <param name="reader">The text. Its line ends become line feeds, as in XML.</param>
/// <param name="maxKept">The most characters to keep.</param>
internal sealed class FeedText(TextReader reader, int maxKept)
{
    /// <summary>The most that can be asked of <see cref="Ahead"/>.</summary>
    public const int LookAhead = 4 << 10;

    private readonly char[] _buffer = new char[16 * LookAhead];
    private readonly StringBuilder _kept = new();
    private int _start;
    private int _end;
    private bool _afterReturn;
    private bool _hasEnded;
    private bool _isKeeping;

    public long Line { get; private set; } = 1;

    /// <summary>What was passed since <see cref="StartKeeping"/>; null if that is too much.</summary>
    public string? Kept => _isKeeping ? _kept.ToString() : null;

    public void StartKeeping()
    {
        _kept.Clear();
        _isKeeping = true;
    }

    public void StopKeeping() => _isKeeping = false;

    /// <summary>The next characters. They are fewer only where the text ends.</summary>
    public ReadOnlySpan<char> Ahead(int count)
    {
        while (_end - _start < count && !_hasEnded)
        {
            Fill();
        }

        return _buffer.AsSpan(_start, Math.Min(count, _end - _start));
    }

    /// <summary>Passes characters that <see cref="Ahead"/> has shown.</summary>
    public void Pass(int count)
    {
        var passed = _buffer.AsSpan(_start, count);
        Line += passed.Count('\n');
        _start += count;
        _isKeeping &= count <= maxKept - _kept.Length;
        if (_isKeeping)
        {
            _kept.Append(passed);
        }
    }

    /// <summary>Passes this if it comes next.</summary>
    public bool TryPass(string text)
    {
        if (!Ahead(text.Length).SequenceEqual(text))
        {
            return false;
        }

        Pass(text.Length);
        return true;
    }

    /// <returns>The character that it stopped before; null at the end of the text.</returns>
    public char? PassTo(SearchValues<char> stops)
    {
        while (!Ahead(1).IsEmpty)
        {
            var at = _buffer.AsSpan(_start.._end).IndexOfAny(stops);
            Pass(at < 0 ? _end - _start : at);
            if (at >= 0)
            {
                return _buffer[_start];
            }
        }

        return null;
    }

    /// <returns>False if the text ends first.</returns>
    public bool PassBeyond(string end)
    {
        while (Ahead(end.Length).Length == end.Length)
        {
            var at = _buffer.AsSpan(_start.._end).IndexOf(end);
            Pass(at < 0 ? _end - _start - end.Length + 1 : at + end.Length);
            if (at >= 0)
            {
                return true;
            }
        }

        Pass(_end - _start);
        return false;
    }

    private void Fill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        var fresh = _buffer.AsSpan(_end, reader.Read(_buffer.AsSpan(_end)));
        _hasEnded = fresh.IsEmpty;
        if (!_afterReturn && !fresh.Contains('\r'))
        {
            _end += fresh.Length;
            return;
        }

        foreach (var character in fresh)
        {
            if (!(_afterReturn && character == '\n'))
            {
                _buffer[_end++] = character == '\r' ? '\n' : character;
            }

            _afterReturn = character == '\r';
        }
    }
}
