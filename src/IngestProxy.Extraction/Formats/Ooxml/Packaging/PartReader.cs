using System.Globalization;
using System.Xml;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ooxml.Packaging;

/// <summary>
/// Walks the elements of an XML part, forwards only. A missing part is empty, and a damaged one ends at the damage.
/// Names are local, so that strict and transitional documents read alike.
/// </summary>
/// <example><c>for (var row = xml.Enter(); xml.NextChild(row);) …</c></example>
internal sealed class PartReader : IDisposable
{
    /// <summary>The scope that holds the root element.</summary>
    public const int Document = -1;

    private const int EmptyScope = int.MaxValue;

    // Callers recurse at most once for each level, so this also bounds their stack. Word nests tables some 60 levels deep.
    private const int MaxDepth = 512;

    // Bounds a value that is held in memory. A cell, the longest in practice, has up to 32,767 characters.
    private const int MaxValueLength = 1 << 20;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        CheckCharacters = false,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
    };

    private readonly Stream? _part;
    private readonly XmlReader? _xml;
    private char[] _buffer = new char[256];
    private bool _ended;

    /// <param name="part">Disposed of with this reader.</param>
    public PartReader(Stream? part)
    {
        _part = part;
        try
        {
            _xml = part is null ? null : XmlReader.Create(part, Settings);
        }
        catch (XmlException)
        {
            IsDamaged = true;
        }

        _ended = _xml is null;
    }

    /// <summary>Whether reading ended before the part did.</summary>
    public bool IsDamaged { get; private set; }

    public string Name => Xml.LocalName;

    public string Namespace => Xml.NamespaceURI;

    /// <summary>The element's <c>r:id</c>, which it may have beside an <c>id</c> of its own.</summary>
    public string? RelationshipId => Xml.GetAttribute("id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships")
        ?? Xml.GetAttribute("id", "http://purl.oclc.org/ooxml/officeDocument/relationships");

    private XmlReader Xml => _xml ?? throw new InvalidOperationException("The reader is not on an element.");

    /// <summary>An attribute of the current element.</summary>
    public string? this[string name]
    {
        get
        {
            var value = MoveToAttribute(name) ? Xml.Value : null;
            Xml.MoveToElement();
            return value;
        }
    }

    /// <summary>An attribute as a whole number, read without making a string.</summary>
    public int? Number(string name) => int.TryParse(Peek(name), CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>An attribute as a truth value (ECMA-376 Part 1, 22.9.2.7).</summary>
    public bool? Flag(string name) => Peek(name) is { IsEmpty: false } value ? value is "1" or "true" or "on" : null;

    /// <summary>The start of an attribute, or nothing. It is valid until the next call.</summary>
    public ReadOnlySpan<char> Peek(string name)
    {
        var length = MoveToAttribute(name) ? Xml.ReadValueChunk(_buffer, 0, _buffer.Length) : 0;
        Xml.MoveToElement();
        return _buffer.AsSpan(0, length);
    }

    /// <summary>The scope of the current element.</summary>
    public int Enter() => Xml.IsEmptyElement ? EmptyScope : Xml.Depth;

    /// <summary>Moves to the next element at any depth in <paramref name="scope"/>.</summary>
    public bool NextDescendant(int scope)
    {
        while (Next(scope))
        {
            if (Xml.NodeType is XmlNodeType.Element) return true;
        }

        return false;
    }

    /// <summary>Moves to the next element of this name at any depth in <paramref name="scope"/>.</summary>
    public bool NextDescendant(int scope, string name)
    {
        while (NextDescendant(scope))
        {
            if (Name == name) return true;
        }

        return false;
    }

    /// <summary>Moves to the next element directly in <paramref name="scope"/>, past whatever was left unread of the last.</summary>
    public bool NextChild(int scope)
    {
        while (NextDescendant(scope))
        {
            if (Xml.Depth == scope + 1) return true;
        }

        return false;
    }

    /// <summary>Moves past the content of the current element.</summary>
    public void Skip()
    {
        for (var scope = Enter(); Next(scope);)
        {
        }
    }

    /// <summary>Reads the text in the current element. It is valid until the next call.</summary>
    public ReadOnlySpan<char> ReadValue()
    {
        var length = 0;
        for (var scope = Enter(); Next(scope);)
        {
            for (int count; length < MaxValueLength && (count = ReadChunk(length)) > 0;)
            {
                length += count;
                if (_buffer.Length - length < 2) Array.Resize(ref _buffer, _buffer.Length * 2); // Room for a surrogate pair.
            }
        }

        return _buffer.AsSpan(0, length);
    }

    /// <summary>Writes the text in the current element, less its soft hyphens, which would break words.</summary>
    public void CopyValue(TextSink text)
    {
        for (var scope = Enter(); !text.IsFull && Next(scope);)
        {
            for (int count; !text.IsFull && (count = ReadChunk(0)) > 0;)
            {
                ReadOnlySpan<char> chunk = _buffer.AsSpan(0, count);
                foreach (var piece in chunk.Split('\u00AD')) text.Append(chunk[piece]);
            }
        }
    }

    public void Dispose()
    {
        _xml?.Dispose();
        _part?.Dispose();
    }

    private bool MoveToAttribute(string name)
    {
        while (Xml.MoveToNextAttribute())
        {
            if (Xml.LocalName == name && Xml.Prefix != "xmlns") return true;
        }

        return false;
    }

    private bool Next(int scope)
    {
        if (_ended || scope == EmptyScope) return false;
        try
        {
            _ended = !Xml.Read();
            if (Xml.Depth > MaxDepth) _ended = IsDamaged = true;
        }
        catch (XmlException)
        {
            _ended = IsDamaged = true;
        }

        return !_ended && Xml.Depth > scope;
    }

    private int ReadChunk(int offset)
    {
        try
        {
            return _ended || !Xml.HasValue ? 0 : Xml.ReadValueChunk(_buffer, offset, _buffer.Length - offset);
        }
        catch (XmlException)
        {
            _ended = IsDamaged = true;
            return 0;
        }
    }
}
