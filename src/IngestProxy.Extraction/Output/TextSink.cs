using System.Buffers;
using System.Text;

namespace IngestProxy.Extraction.Output;

/// <summary>Takes a file's text, up to a limit. Extractors write and watch <see cref="IsFull"/>; none of them counts.</summary>
/// <param name="maxChars">The most UTF-16 units to keep; negative for no limit.</param>
internal sealed class TextSink(int maxChars)
{
    // Only ASCII: in the native build, a larger set with other characters is searched without vectors.
    private static readonly SearchValues<char> Controls =
        SearchValues.Create("\0\u0001\u0002\u0003\u0004\u0005\u0006\a\b\v\f\u000E\u000F\u0010\u0011\u0012\u0013\u0014\u0015\u0016\u0017"
            + "\u0018\u0019\u001A\e\u001C\u001D\u001E\u001F");

    private readonly StringBuilder _text = new();
    private readonly int _limit = maxChars < 0 ? int.MaxValue : maxChars;

    /// <summary>Whether text has been cut off, so that reading on is of no use.</summary>
    public bool IsFull { get; private set; }

    public int Length => _text.Length;

    public void Append(char character)
    {
        if (!IsFull && _text.Length < _limit) _text.Append(character);
        else Append(new ReadOnlySpan<char>(in character));
    }

    public void Append(ReadOnlySpan<char> text)
    {
        if (IsFull) return;
        var room = _limit - _text.Length;
        if (text.Length <= room)
        {
            _text.Append(text);
            return;
        }

        _text.Append(text[..room]);
        IsFull = !text[room..].IsWhiteSpace();
        if (IsFull && _text.Length > 0 && char.IsHighSurrogate(_text[^1])) _text.Length--;
    }

    /// <summary>Ends a paragraph, row or other block with a line feed, as Tika does.</summary>
    public void EndBlock() => Append('\n');

    /// <summary>Writes a whole block, unless there is none.</summary>
    public void AppendBlock(string? text)
    {
        if (string.IsNullOrEmpty(text)) return;
        Append(text);
        EndBlock();
    }

    /// <summary>Whether only white space has been written since the text had this length.</summary>
    public bool IsBlankFrom(int length) => string.IsNullOrWhiteSpace(TextFrom(length));

    /// <summary>What has been written since the text had this length.</summary>
    public string TextFrom(int length) => _text.ToString(length, _text.Length - length);

    /// <summary>Takes back all but the first <paramref name="length"/> units, for an extractor that starts over in another way.</summary>
    public void Rewind(int length)
    {
        IsFull &= length >= _text.Length;
        _text.Length = Math.Min(length, _text.Length);
    }

    /// <summary>
    /// The text. As in Tika, what XML forbids becomes U+FFFD: control characters, lone surrogates, U+FFFE and U+FFFF. But a form feed
    /// or a vertical tab becomes the line feed that it stands for. This is done last, since a pair may be written in halves.
    /// </summary>
    public override string ToString() => string.Create(_text.Length, _text, static (text, source) =>
    {
        source.CopyTo(0, text, text.Length);
        for (var rest = text; rest.IndexOfAny(Controls) is >= 0 and var at; rest = rest[(at + 1)..])
        {
            rest[at] = rest[at] is '\f' or '\v' ? '\n' : '\uFFFD';
        }

        text.Replace('\uFFFE', '\uFFFD');
        text.Replace('\uFFFF', '\uFFFD');
        for (var rest = text; rest.IndexOfAnyInRange('\uD800', '\uDFFF') is >= 0 and var at; rest = rest[(at + 1)..])
        {
            if (at + 1 < rest.Length && char.IsSurrogatePair(rest[at], rest[at + 1])) at++;
            else rest[at] = '\uFFFD';
        }
    });
}
