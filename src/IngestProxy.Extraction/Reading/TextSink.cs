using System.Text;

namespace IngestProxy.Extraction.Reading;

/// <summary>Takes a file's text, up to a limit. Extractors write and watch <see cref="IsFull"/>; none of them counts.</summary>
/// <param name="maxChars">The most UTF-16 units to keep; negative for no limit.</param>
internal sealed class TextSink(int maxChars)
{
    private readonly StringBuilder _text = new();
    private readonly int _limit = maxChars < 0 ? int.MaxValue : maxChars;

    /// <summary>Whether text has been cut off, so that reading on is of no use.</summary>
    public bool IsFull { get; private set; }

    public int Length => _text.Length;

    public void Append(char character) => Append(new ReadOnlySpan<char>(in character));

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

    public override string ToString() => _text.ToString();
}
