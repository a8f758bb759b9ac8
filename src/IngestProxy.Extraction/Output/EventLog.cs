using System.Runtime.InteropServices;
using System.Text;

namespace IngestProxy.Extraction.Output;

/// <summary>The events of one <see cref="TextSink"/>, in their order.</summary>
/// <param name="maxChars">The sink's limit, from which the log derives its own. Negative for no limit.</param>
/// <param name="keepsBlocks">Whether the events of blocks are kept. If not, only those of pages and files are.</param>
internal sealed class EventLog(int maxChars, bool keepsBlocks)
{
    // Empty cells and links' addresses add nothing to the plain text, so its limit alone would not bound them.
    private const int UnitsPerCharacter = 8;
    private const int SpareUnits = 1 << 17;

    private readonly long _limit = maxChars < 0 ? long.MaxValue : ((long)maxChars * UnitsPerCharacter) + SpareUnits;
    private List<TextEvent> _events = [];
    private StringBuilder _texts = new();
    private int _cutAt = -1;

    public bool KeepsBlocks => keepsBlocks;

    public ReadOnlySpan<TextEvent> Events => CollectionsMarshal.AsSpan(_events);

    /// <summary>Whether events of blocks have been dropped.</summary>
    public bool IsCut => _cutAt >= 0;

    /// <summary>The texts of all events, one after another.</summary>
    public string Texts() => CleanText.Of(_texts);

    public void Add(int position, EventKind kind, int number = 0, ReadOnlySpan<char> text = default)
    {
        var isBlockEvent = IsBlockEvent(kind);
        if (isBlockEvent && (!keepsBlocks || IsCut))
        {
            return;
        }

        if (kind is EventKind.Cut)
        {
            _cutAt = _events.Count;
        }

        _events.Add(new TextEvent(position, kind, number, text.Length));
        _texts.Append(text);
        if (isBlockEvent && (long)_events.Count + _texts.Length > _limit)
        {
            Add(position, EventKind.Cut);
        }
    }

    /// <summary>Copies the events of a text that has been copied to <paramref name="start"/>.</summary>
    /// <param name="other">The events of that text.</param>
    /// <param name="start">Where the copy starts.</param>
    /// <param name="end">Where the copy ends, which is early if only a part of the text had room.</param>
    /// <param name="isCut">Whether more than white space had no room.</param>
    public void AddAll(EventLog other, int start, int end, bool isCut)
    {
        var texts = other._texts.ToString().AsSpan();
        foreach (var (position, kind, number, textLength) in other.Events)
        {
            if (isCut && position > end - start)
            {
                break;
            }

            Add(start + Math.Min(position, end - start), kind, number, texts[..textLength]);
            texts = texts[textLength..];
        }

        if (isCut)
        {
            Add(end, EventKind.Cut);
        }
    }

    /// <summary>
    /// Copies the blocks of a text that the plain text does not get. Its characters become the texts of events.
    /// </summary>
    /// <param name="other">The events of that text.</param>
    /// <param name="text">The characters of that text.</param>
    /// <param name="start">The position in the plain text that all the copied events get.</param>
    public void AddBlocks(EventLog other, ReadOnlySpan<char> text, int start)
    {
        var texts = other._texts.ToString().AsSpan();
        var copiedUpTo = 0;
        foreach (var (position, kind, number, textLength) in other.Events)
        {
            if (position > copiedUpTo)
            {
                Add(start, EventKind.StructureOnlyText, text: text[copiedUpTo..position]);
            }

            copiedUpTo = Math.Max(copiedUpTo, position);
            if (IsBlockEvent(kind))
            {
                Add(start, kind, number, texts[..textLength]);
            }

            texts = texts[textLength..];
        }

        if (copiedUpTo < text.Length)
        {
            Add(start, EventKind.StructureOnlyText, text: text[copiedUpTo..]);
        }
    }

    /// <summary>Drops the events with their memory. <see cref="IsCut"/> stays.</summary>
    public void Release()
    {
        _events = [];
        _texts = new StringBuilder();
    }

    public void Renumber(int index, int number) => _events[index] = _events[index] with { Number = number };

    /// <summary>Takes back all but the first <paramref name="count"/> events.</summary>
    public void Rewind(int count)
    {
        var length = _texts.Length;
        foreach (var dropped in Events[count..])
        {
            length -= dropped.TextLength;
        }

        if (length < _texts.Length)
        {
            _texts.Length = length;
        }

        _events.RemoveRange(count, _events.Count - count);
        if (_cutAt >= count)
        {
            _cutAt = -1;
        }
    }

    /// <summary>
    /// Removes the numbers of the pages that start after the first <paramref name="count"/> events. The pages of
    /// embedded files keep theirs.
    /// </summary>
    public void ForgetPages(int count)
    {
        var depth = 0;
        foreach (ref var entry in CollectionsMarshal.AsSpan(_events)[count..])
        {
            if (entry.Kind is EventKind.FileStart)
            {
                depth++;
            }
            else if (entry.Kind is EventKind.FileEnd)
            {
                depth--;
            }
            else if (entry.Kind is EventKind.PageStart && depth == 0)
            {
                entry = entry with { Number = TextSink.NoPage };
            }
        }
    }

    private static bool IsBlockEvent(EventKind kind) =>
        kind is not (EventKind.PageStart or EventKind.FileStart or EventKind.FileEnd);
}
