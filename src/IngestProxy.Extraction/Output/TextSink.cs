using System.Text;

namespace IngestProxy.Extraction.Output;

/// <summary>
/// Takes what a file holds, up to a limit: its characters, and the events that give them a structure. It writes the
/// plain text at once, and logs the events for the other writers. Extractors watch <see cref="IsFull"/>, and do not
/// count characters themselves.
/// </summary>
/// <param name="maxChars">The most UTF-16 units to keep; negative for no limit.</param>
/// <param name="log">Null if only plain text is wanted.</param>
internal sealed partial class TextSink(int maxChars, EventLog? log = null)
{
    private StringBuilder _text = new();
    private readonly int _limit = maxChars < 0 ? int.MaxValue : maxChars;

    /// <summary>Whether text has been cut off, so that reading on is of no use.</summary>
    public bool IsFull { get; private set; }

    public int Length => _text.Length;

    public EventLog? Log => log;

    /// <summary>The current end of the text and the events, which <see cref="Rewind"/> can return to.</summary>
    public TextPosition Position => new(_text.Length, log?.Events.Length ?? 0);

    /// <summary>Whether the sink holds no character, and no event either.</summary>
    public bool IsEmpty => Position == default && !IsFull;

    public void Append(char character)
    {
        if (!IsFull && _text.Length < _limit)
        {
            _text.Append(character);
        }
        else
        {
            Append(new ReadOnlySpan<char>(in character));
        }
    }

    /// <summary>Adds characters to the open block. A line feed or a tab among them is only white space.</summary>
    public void Append(ReadOnlySpan<char> text)
    {
        if (IsFull)
        {
            return;
        }

        var room = _limit - _text.Length;
        if (text.Length <= room)
        {
            _text.Append(text);
            return;
        }

        _text.Append(text[..room]);
        // White space that has no room does not count as a cut. A cut never splits a surrogate pair.
        IsFull = !text[room..].IsWhiteSpace();
        if (IsFull && _text.Length > 0 && char.IsHighSurrogate(_text[^1]))
        {
            _text.Length--;
        }
    }

    /// <summary>Makes an empty sink like this one, for what is read now and belongs later.</summary>
    public TextSink NewAside() => new(maxChars, log is null ? null : new EventLog(maxChars, log.KeepsBlocks));

    /// <summary>
    /// Writes what was set aside, with its events. If the aside was cut, this sink counts as cut too.
    /// </summary>
    /// <param name="aside">The sink to copy from. Null writes nothing.</param>
    /// <param name="trimsEnd">Whether to leave out the aside's last line feeds.</param>
    public void AppendAside(TextSink? aside, bool trimsEnd = false)
    {
        if (aside is null || IsFull)
        {
            return;
        }

        var start = Length;
        var characters = aside.ToString().AsSpan();
        Append(trimsEnd && !aside.IsFull ? characters.TrimEnd('\n') : characters);
        IsFull |= aside.IsFull;
        if (aside.Log is not null)
        {
            log?.AddAll(aside.Log, start, Length, IsFull);
        }
    }

    /// <summary>Reports what was set aside, and adds nothing to the plain text, which gets it in another way.</summary>
    public void MarkAside(TextSink aside)
    {
        if (aside.Log is not null)
        {
            log?.AddBlocks(aside.Log, aside.ToString(), Length);
        }

        if (aside.IsFull)
        {
            Add(EventKind.Cut);
        }
    }

    /// <summary>Whether only white space has been written since the text had this length.</summary>
    public bool IsBlankFrom(int length) => string.IsNullOrWhiteSpace(TextFrom(length));

    /// <summary>What has been written since the text had this length.</summary>
    public string TextFrom(int length) => _text.ToString(length, _text.Length - length);

    /// <summary>Takes back all that came after a position, for an extractor that starts over in another way.</summary>
    public void Rewind(TextPosition position)
    {
        IsFull &= position.Length >= _text.Length;
        _text.Length = Math.Min(position.Length, _text.Length);
        log?.Rewind(position.EventCount);
    }

    public void Clear() => Rewind(default);

    /// <summary>Frees the memory of the text and the events, once they have been read for the last time.</summary>
    public void Release()
    {
        _text = new StringBuilder();
        log?.Release();
    }

    /// <summary>The plain text. It is cleaned only now, since a surrogate pair may be written in halves.</summary>
    public override string ToString() => CleanText.Of(_text);
}
