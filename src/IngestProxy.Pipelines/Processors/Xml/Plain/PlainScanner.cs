using System.Text;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml.Plain;

/// <summary>
/// Finds the elements and attributes of XML in UTF-8, whose references it resolves in place. Each method returns false
/// for what is malformed or is not plain: a DOCTYPE, an instruction, a name beyond ASCII, or an element with text in
/// several places.
/// </summary>
internal ref struct PlainScanner(Span<byte> xml, Span<PlainNode> nodes, PlainShape shape)
{
    // Names are compared one by one, and elements are read by recursion, so both have a limit.
    private const int MaxNames = 64;
    private const int MaxDepth = 64;

    private readonly Span<byte> _xml = xml;
    private readonly Span<PlainNode> _nodes = nodes;
    private int _at;

    public int NodeCount { get; private set; }

    private readonly Span<byte> Rest => _xml[_at..];

    /// <summary>The most nodes that the XML can hold. No node is spelled in fewer bytes than <c>&lt;a></c>.</summary>
    public static int MaxNodesIn(ReadOnlySpan<byte> xml) => (xml.Length / 3) + 1;

    public bool TryReadDocument()
    {
        SkipSpace();
        if (TryTake("<?xml "u8) && !TrySkipDeclaration())
        {
            return false;
        }

        return TrySkipComments() && TryTake('<') && TryReadElement(depth: 1) && TrySkipComments() && _at == _xml.Length;
    }

    private bool TrySkipDeclaration()
    {
        if (!TryTake("version=\"1.0\""u8) && !TryTake("version='1.0'"u8))
        {
            return false;
        }

        // Both parts are optional. A spelling that is not listed stays unread, and makes the last test fail.
        _ =
            TryTake(" encoding=\"UTF-8\""u8)
            || TryTake(" encoding=\"utf-8\""u8)
            || TryTake(" encoding='UTF-8'"u8)
            || TryTake(" encoding='utf-8'"u8)
            || TryTake(" encoding=\"utf-16\""u8)
            || TryTake(" encoding=\"ISO-8859-1\""u8);
        _ = TryTake(" standalone=\"yes\""u8) || TryTake(" standalone=\"no\""u8);
        SkipSpace();
        return TryTake("?>"u8);
    }

    private bool TrySkipComments()
    {
        SkipSpace();
        while (TryTake("<!--"u8))
        {
            if (!TrySkipComment())
            {
                return false;
            }
            SkipSpace();
        }

        return true;
    }

    private bool TrySkipComment()
    {
        var end = Rest.IndexOf("--"u8);
        _at += Math.Max(end, 0);
        return end >= 0 && TryTake("-->"u8);
    }

    // Reads an element whose "<" has been taken.
    private bool TryReadElement(int depth)
    {
        if (depth > Math.Min(shape.MaxDepth, MaxDepth) || !TryReadName(out var name))
        {
            return false;
        }

        var element = NodeCount++;
        _nodes[element] = new PlainNode { Name = name };
        if (!TryReadAttributes(element))
        {
            return false;
        }

        var reachedLastBracket =
            TryTake('/') || (TryTake('>') && TryReadContent(element, depth) && TryReadEndTag(name));
        if (shape.ToLower)
        {
            Ascii.ToLowerInPlace(name.In(_xml), out _);
        }

        return reachedLastBracket && TryTake('>');
    }

    private bool TryReadEndTag(XmlRange name)
    {
        if (!TryTake(name.In(_xml)))
        {
            return false;
        }

        SkipSpace();
        return true;
    }

    private bool TryReadAttributes(int element)
    {
        while (SkipSpace() && Rest is not [(byte)'>' or (byte)'/', ..])
        {
            if (!TryReadName(out var name) || !TryReadValue(out var value) || !IsNewAttribute(element, name.In(_xml)))
            {
                return false;
            }

            if (shape.ToLower)
            {
                Ascii.ToLowerInPlace(name.In(_xml), out _);
            }

            var attribute = NodeCount++;
            _nodes[attribute] = new PlainNode
            {
                Name = name,
                Text = value,
                IsAttribute = true,
            };

            var trimmed = Trim(value);
            if (shape.RemoveEmpty && MayBeBlank(trimmed))
            {
                return false;
            }

            var isLeftOut = shape.RemoveEmpty && trimmed.Length == 0;
            if (!isLeftOut && !TryAddMember(element, attribute))
            {
                return false;
            }
        }

        return true;
    }

    // Returns false for a repeated name, for too many attributes, and for xml:space, whose value the general reader
    // checks.
    private readonly bool IsNewAttribute(int element, ReadOnlySpan<byte> name)
    {
        foreach (ref var earlier in _nodes[(element + 1)..NodeCount])
        {
            if (Ascii.EqualsIgnoreCase(earlier.Name.In(_xml), name))
            {
                return false;
            }
        }

        return NodeCount - element <= MaxNames && !name.SequenceEqual("xml:space"u8);
    }

    private bool TryReadValue(out XmlRange value)
    {
        value = default;
        SkipSpace();
        if (!TryTake('='))
        {
            return false;
        }

        SkipSpace();
        if (Rest is not [(byte)'"' or (byte)'\'', ..])
        {
            return false;
        }

        var quote = _xml[_at++];
        var length = Rest.IndexOf(quote);
        if (length < 0)
        {
            return false;
        }

        var start = _at;
        var text = Rest[..length];
        _at += length + 1;
        if (text.ContainsAny("<&\t\n"u8))
        {
            // White space in an attribute's value becomes spaces (XML 1.0, 3.3.3).
            text.Replace((byte)'\t', (byte)' ');
            text.Replace((byte)'\n', (byte)' ');
            if (text.Contains((byte)'<') || !PlainCharacters.TryResolveReferences(text, out length))
            {
                return false;
            }
        }

        value = new XmlRange(start, length);
        return true;
    }

    // Reads an element's content, up to the name in its end tag.
    private bool TryReadContent(int element, int depth)
    {
        while (true)
        {
            SkipSpace();
            if (!TryTake('<'))
            {
                if (!TryReadText(element))
                {
                    return false;
                }
            }
            else if (TryTake('/'))
            {
                return true;
            }
            else if (!TryReadMarkup(element, depth))
            {
                return false;
            }
        }
    }

    private bool TryReadMarkup(int element, int depth) =>
        TryTake('!') ? TryReadCommentOrCData(element) : TryReadChild(element, depth);

    private bool TryReadChild(int element, int depth)
    {
        var child = NodeCount;
        if (!TryReadElement(depth + 1))
        {
            return false;
        }

        var keepsEmptyOnes = shape is { ForceArray: true, RemoveEmpty: false };
        return (_nodes[child].IsEmptyElement && !keepsEmptyOnes) || TryAddMember(element, child);
    }

    private bool TryReadText(int element)
    {
        var length = Rest.IndexOf((byte)'<');
        if (length < 0)
        {
            return false;
        }

        var start = _at;
        var text = Rest[..length];
        _at += length;
        var isWellFormed =
            !text.ContainsAny((byte)'&', (byte)']')
            || (text.IndexOf("]]>"u8) < 0 && PlainCharacters.TryResolveReferences(text, out length));
        return isWellFormed && TrySetText(element, new XmlRange(start, length));
    }

    private bool TryReadCommentOrCData(int element)
    {
        if (TryTake("--"u8))
        {
            return TrySkipComment();
        }

        if (!TryTake("[CDATA["u8))
        {
            return false;
        }

        var text = new XmlRange(_at, Rest.IndexOf("]]>"u8));
        _at += text.Length + "]]>".Length;
        return text.Length >= 0 && TrySetText(element, text);
    }

    private readonly bool TrySetText(int element, XmlRange text)
    {
        text = Trim(text);
        if (text.Length == 0)
        {
            return true;
        }

        if (_nodes[element].Text.Length > 0 || MayBeBlank(text))
        {
            return false;
        }

        _nodes[element].Text = text;
        return true;
    }

    private readonly bool TryAddMember(int element, int member)
    {
        var name = _nodes[member].Name.In(_xml);
        ref var link = ref _nodes[element].FirstMember;
        for (var names = 1; link != PlainNode.None; names++)
        {
            ref var first = ref _nodes[link];
            if (first.Name.In(_xml).SequenceEqual(name))
            {
                _nodes[first.LastRepeat].NextRepeat = member;
                first.LastRepeat = member;
                return true;
            }

            if (names == MaxNames)
            {
                return false;
            }

            link = ref first.NextName;
        }

        _nodes[member].LastRepeat = member;
        link = member;
        return true;
    }

    private bool TryReadName(out XmlRange name)
    {
        var rest = Rest;
        var length = 0;
        while (length < rest.Length && IsInName((char)rest[length]))
        {
            length++;
        }

        name = new XmlRange(_at, length);
        _at += length;
        return length > 0 && (char.IsAsciiLetter((char)rest[0]) || rest[0] == '_');

        static bool IsInName(char character) =>
            char.IsAsciiLetterOrDigit(character) || character is '_' or '-' or '.' or ':';
    }

    private readonly XmlRange Trim(XmlRange text)
    {
        var start = text.Start;
        var end = text.Start + text.Length;
        while (start < end && _xml[start] <= ' ')
        {
            start++;
        }

        while (start < end && _xml[end - 1] <= ' ')
        {
            end--;
        }

        return new XmlRange(start, end - start);
    }

    // Java's isBlank knows more white space than its trim, so trimmed text can still be blank. The general reader
    // decides that case.
    private readonly bool MayBeBlank(XmlRange trimmed)
    {
        if (trimmed.Length == 0 || Ascii.IsValid(_xml[trimmed.Start]))
        {
            return false;
        }

        Rune.DecodeFromUtf8(trimmed.In(_xml), out var first, out _);
        return first.IsBmp && JavaText.IsBlank([(char)first.Value]);
    }

    // Returns whether there was any white space. The only control characters left by now are tabs and line feeds.
    private bool SkipSpace()
    {
        var start = _at;
        while (_at < _xml.Length && _xml[_at] <= ' ')
        {
            _at++;
        }

        return _at > start;
    }

    private bool TryTake(char expected)
    {
        if (_at == _xml.Length || _xml[_at] != expected)
        {
            return false;
        }

        _at++;
        return true;
    }

    private bool TryTake(ReadOnlySpan<byte> expected)
    {
        if (!Rest.StartsWith(expected))
        {
            return false;
        }

        _at += expected.Length;
        return true;
    }
}
