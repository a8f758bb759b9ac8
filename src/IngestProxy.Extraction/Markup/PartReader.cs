using System.Globalization;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Markup;

/// <summary>
/// Walks the elements of an XML part, forwards only. A missing part is empty, and a truncated one ends at the cut.
/// Names are local, so that strict and transitional documents read alike.
/// </summary>
/// <example><c>for (var row = xml.Enter(); xml.NextChild(row);) …</c></example>
internal sealed class PartReader : IDisposable
{
    /// <summary>The scope that holds the root element.</summary>
    public const int Document = -1;

    private const int EmptyScope = int.MaxValue;
    private const int ChunkLength = 512;

    // Callers recurse at most once for each level, so this limit also bounds their stack. Word nests tables some 60
    // levels deep.
    private const int MaxDepth = 512;

    // The limit on a value that is held in memory. A cell, the longest in practice, has up to 32,767 characters.
    private const int MaxValueLength = 1 << 20;

    private readonly XmlScanner? _scanner;
    private readonly ExtractionBudget? _budget;
    private char[] _buffer = [];
    private int _openElements;
    private int _depth;
    private bool _ended;
    private bool _hasRoot;

    /// <param name="open">Opens the part, or returns null if there is none.</param>
    /// <param name="budget">
    /// Gets a gap if reading comes to a place where the part is cut off. Give it for a part with text.
    /// </param>
    public PartReader(Func<Stream?> open, ExtractionBudget? budget = null)
    {
        _scanner = PartEncoding.Open(open) is { } input ? new XmlScanner(input) : null;
        _budget = budget;
    }

    /// <summary>Whether reading ended before the root element did.</summary>
    public bool IsDamaged => _ended && _openElements > 0;

    /// <summary>The name of the element that the reader last moved to.</summary>
    public string Name { get; private set; } = "";

    /// <summary>Whether the current element is written without an end tag.</summary>
    public bool IsEmpty { get; private set; }

    /// <summary>The namespace of the root element, while the reader is on it.</summary>
    public string? RootNamespace => XmlTag.DeclaredNamespace(Tag);

    /// <summary>The element's <c>r:id</c>, which it may have beside an <c>id</c> of its own.</summary>
    public string? RelationshipId =>
        XmlTag.TryFind(Tag, "id", needsPrefix: true, out var id) ? Decode(id).ToString() : null;

    private ReadOnlySpan<byte> Tag => _scanner is null ? [] : _scanner.Tag;

    /// <summary>An attribute of the current element. Attributes must be read before its content.</summary>
    public string? this[string name] =>
        XmlTag.TryFind(Tag, name, needsPrefix: false, out var value) ? Decode(value).ToString() : null;

    /// <summary>
    /// Returns an attribute, or an empty span, without making a string. The span is valid until the next call.
    /// </summary>
    public ReadOnlySpan<char> Peek(string name) =>
        XmlTag.TryFind(Tag, name, needsPrefix: false, out var value) ? Decode(value) : [];

    /// <summary>An attribute as a whole number.</summary>
    public int? Number(string name) =>
        XmlTag.TryFind(Tag, name, needsPrefix: false, out var value)
        && int.TryParse(value, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    /// <summary>An attribute as a truth value (ECMA-376 Part 1, 22.9.2.7).</summary>
    public bool? Flag(string name) => Peek(name) is { IsEmpty: false } value ? value is "1" or "true" or "on" : null;

    /// <summary>Returns the scope of the current element, for reading the elements inside it.</summary>
    public int Enter() => IsEmpty ? EmptyScope : _depth;

    /// <summary>Moves to the next element at any depth in <paramref name="scope"/>.</summary>
    public bool NextDescendant(int scope)
    {
        if (Next(scope, wantsText: false) is not XmlToken.StartTag)
        {
            return false;
        }

        Name = XmlTag.LocalName(Tag);
        return true;
    }

    /// <summary>Moves to the next element of this name at any depth in <paramref name="scope"/>.</summary>
    public bool NextDescendant(int scope, string name)
    {
        while (NextDescendant(scope))
        {
            if (Name == name)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Moves to the next element directly in <paramref name="scope"/>, past whatever was left unread of the last.
    /// </summary>
    public bool NextChild(int scope)
    {
        while (Next(scope, wantsText: false) is XmlToken.StartTag)
        {
            if (_depth != scope + 1)
            {
                continue;
            }

            Name = XmlTag.LocalName(Tag);
            return true;
        }

        return false;
    }

    /// <summary>Some of the bytes that come next, if the reader is directly in <paramref name="scope"/>.</summary>
    public ReadOnlySpan<byte> MarkupAhead(int scope) =>
        _scanner is null || _ended || _openElements - 1 != scope ? [] : _scanner.Ahead;

    /// <summary>Moves past whole elements that the caller has read from <see cref="MarkupAhead"/>.</summary>
    public void Pass(int length) => _scanner?.Pass(length);

    /// <summary>Moves past the content of the current element.</summary>
    public void Skip()
    {
        var scope = Enter();
        while (Next(scope, wantsText: false) is XmlToken.StartTag) { }
    }

    /// <summary>Reads the text in the current element. The span is valid until the next call.</summary>
    public ReadOnlySpan<char> ReadValue()
    {
        var length = 0;
        var scope = Enter();
        while (NextChunk(scope, length) is { } count)
        {
            length = Math.Min(length + count, MaxValueLength);
        }

        return _buffer.AsSpan(0, length);
    }

    /// <summary>Writes the text in the current element, less its soft hyphens, which would break words.</summary>
    public void CopyValue(TextSink text)
    {
        var scope = Enter();
        while (!text.IsFull && NextChunk(scope, 0) is { } count)
        {
            text.AppendWithoutSoftHyphens(_buffer.AsSpan(0, count));
        }
    }

    public void Dispose() => _scanner?.Dispose();

    // Returns the next start tag or text in the scope. EndTag means that the scope has ended.
    private XmlToken Next(int scope, bool wantsText)
    {
        while (_scanner is not null && !_ended && _openElements > scope)
        {
            var token = _scanner.Next(wantsText);
            if (token is XmlToken.Text)
            {
                return token;
            }

            _ended = token is XmlToken.EndOfPart || _openElements > MaxDepth;
            if (token is XmlToken.EndTag && _openElements > 0)
            {
                _openElements--;
            }

            if (_ended && (IsDamaged || !_hasRoot))
            {
                _budget?.NoteGap(Gaps.Damaged);
            }

            if (_ended || token is XmlToken.EndTag)
            {
                continue;
            }

            _hasRoot = true;

            _depth = _openElements;
            IsEmpty = _scanner.Tag is [.., (byte)'/'];
            if (!IsEmpty)
            {
                _openElements++;
            }

            return token;
        }

        return XmlToken.EndTag;
    }

    // Reads some text into the buffer and returns its length, or null at the end of the scope.
    private int? NextChunk(int scope, int offset) =>
        Next(scope, wantsText: true) switch
        {
            XmlToken.Text => _scanner?.ReadText(BufferAt(offset, ChunkLength)),
            XmlToken.StartTag => 0,
            _ => null,
        };

    private ReadOnlySpan<char> Decode(ReadOnlySpan<byte> value)
    {
        value = value[..Math.Min(value.Length, MaxValueLength)];
        var room = BufferAt(0, value.Length);
        return room[..XmlText.Decode(value, room)];
    }

    private Span<char> BufferAt(int offset, int length)
    {
        if (_buffer.Length < offset + length)
        {
            Array.Resize(ref _buffer, Math.Max(offset + length, _buffer.Length * 2));
        }

        return _buffer.AsSpan(offset, length);
    }
}
