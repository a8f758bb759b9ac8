using System.Buffers;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>The characters and events of a paragraph, whose properties come only with its last character.</summary>
internal sealed class HeldParagraph(TextSink text)
{
    // A paragraph that has more is written before its properties are known.
    private const int MostCharacters = 1 << 16,
        MostEvents = 1 << 12;

    private readonly ArrayBufferWriter<char> _characters = new();
    private readonly List<(int Offset, Action Report)> _events = [];
    private (int Offset, int Events) _blockStart;

    public ReadOnlySpan<char> Characters => _characters.WrittenSpan;

    /// <summary>Is called before characters other than white space are written.</summary>
    public Action? BeforeText { get; set; }

    public void Append(ReadOnlySpan<char> words)
    {
        foreach (var part in words.Split('\u00AD'))
        {
            _characters.Write(words[part]);
        }

        if (_characters.WrittenCount > MostCharacters)
        {
            Flush();
        }
    }

    /// <summary>Has an event reported after the characters so far.</summary>
    public void Hold(Action report)
    {
        _events.Add((_characters.WrittenCount, report));
        if (_events.Count > MostEvents)
        {
            Flush();
        }
    }

    /// <summary>Has an event reported before the characters of the block that ends here.</summary>
    public void HoldAtBlockStart(Action report)
    {
        _events.Insert(_blockStart.Events, (_blockStart.Offset, report));
        _blockStart = (_characters.WrittenCount, _events.Count);
    }

    public void Flush()
    {
        var done = 0;
        foreach (var (offset, report) in _events)
        {
            Write(Characters[done..offset]);
            report();
            done = offset;
        }

        Write(Characters[done..]);
        _characters.ResetWrittenCount();
        _events.Clear();
        _blockStart = default;
    }

    private void Write(ReadOnlySpan<char> characters)
    {
        if (BeforeText is not null && !characters.IsWhiteSpace())
        {
            BeforeText();
        }

        text.Append(characters);
    }
}
