using System.Globalization;
using System.Text;

namespace IngestProxy.Pipelines.Java;

/// <summary>Reads the characters, escapes and character classes of a Java pattern, under the flags in force.</summary>
internal sealed class JavaPatternScanner(string pattern)
{
    public const int End = -1;
    private const int MaxClassDepth = 64;

    private readonly string _text = Unquote(pattern);
    private int _at;

    /// <summary>The letters of the inline flags that are on.</summary>
    public string Flags { get; set; } = "";

    public bool HasFlag(char flag) => Flags.Contains(flag);

    /// <summary>
    /// Skips the white space and comments that the <c>x</c> flag allows, and returns the next code point.
    /// </summary>
    public int Peek()
    {
        while (HasFlag('x') && _at < _text.Length && _text[_at] is ' ' or (>= '\t' and <= '\r') or '#')
        {
            if (_text[_at] == '#')
            {
                var commentLength = _text.AsSpan(_at).IndexOfAny('\n', '\r');
                _at = commentLength < 0 ? _text.Length : _at + commentLength;
            }
            else
            {
                _at++;
            }
        }

        return PeekRaw();
    }

    /// <summary>Returns the next code point, or <see cref="End"/>, without skipping anything.</summary>
    public int PeekRaw()
    {
        if (_at >= _text.Length)
        {
            return End;
        }

        return char.IsSurrogatePair(_text, _at) ? char.ConvertToUtf32(_text, _at) : _text[_at];
    }

    public int Next()
    {
        Peek();
        return NextRaw();
    }

    public int NextRaw()
    {
        var point = PeekRaw();
        if (point == End)
        {
            throw new FormatException("The pattern ends too early.");
        }

        _at += point > char.MaxValue ? 2 : 1;
        return point;
    }

    public bool TryTake(string expected)
    {
        Peek();
        if (!_text.AsSpan(_at).StartsWith(expected))
        {
            return false;
        }

        _at += expected.Length;
        return true;
    }

    /// <summary>Returns the text up to <paramref name="closer"/>, and moves past the closer.</summary>
    public string ReadUntil(char closer)
    {
        var end = _text.IndexOf(closer, _at);
        if (end < 0)
        {
            throw new FormatException($"A '{closer}' is missing.");
        }

        var text = _text[_at..end];
        _at = end + 1;
        return text;
    }

    public CodePointSet Literal(int from, int to) =>
        HasFlag('i') ? JavaCharacterClasses.InAnyCase(from, to, HasFlag('u')) : new((from, to));

    /// <summary>Reads the class that is named after a backslash. Returns null if the escape names no class.</summary>
    public CodePointSet? TryReadNamedClass()
    {
        var letter = PeekRaw();
        var predefined = JavaCharacterClasses.Predefined(letter);
        if (predefined is null && letter is not ('p' or 'P'))
        {
            return null;
        }

        NextRaw();
        if (predefined is not null)
        {
            return predefined;
        }

        var name = TryTake("{") ? ReadUntil('}') : ((char)NextRaw()).ToString();
        var set = JavaCharacterClasses.Property(name, HasFlag('i'))
            ?? throw new FormatException($"The property {name} is not supported.");
        return letter == 'P' ? set.Complement() : set;
    }

    /// <summary>Reads what follows a backslash, and returns the one character that the escape stands for.</summary>
    public int ReadEscapedCharacter() =>
        NextRaw() switch
        {
            't' => '\t',
            'n' => '\n',
            'r' => '\r',
            'f' => '\f',
            'a' => '\a',
            'e' => '\e',
            'c' => NextRaw() ^ 0x40,
            '0' => ReadOctal(),
            'x' => ParseHex(TryTake("{") ? ReadUntil('}') : ReadExactly(2)),
            'u' => ReadUtf16(),
            < 0x80 and var other when char.IsAsciiLetterOrDigit((char)other) => throw new FormatException(
                $"\\{(char)other} is not supported."
            ),
            var itself => itself,
        };

    /// <summary>Reads a character class whose opening bracket has been taken.</summary>
    public CodePointSet ReadClass(int depth = 0)
    {
        if (depth > MaxClassDepth)
        {
            throw new FormatException("Character classes are nested too deeply.");
        }

        var negated = PeekRaw() == '^' && TryTake("^");
        var set = ReadUnion(depth);
        while (TryTake("&&"))
        {
            if (Peek() is ']' or '&')
            {
                throw new FormatException("&& lacks an operand.");
            }

            set = set.Intersect(ReadUnion(depth));
        }

        Next();
        return negated ? set.Complement() : set;
    }

    private static int ParseHex(string digits)
    {
        var isNumber = int.TryParse(
            digits,
            NumberStyles.AllowHexSpecifier,
            CultureInfo.InvariantCulture,
            out var point
        );
        return isNumber && point is >= 0 and <= 0x10FFFF
            ? point
            : throw new FormatException("A hexadecimal escape is wrong.");
    }

    // Replaces each character between \Q and \E with a hexadecimal escape. Java too resolves these quotes first.
    private static string Unquote(string pattern)
    {
        var text = new StringBuilder();
        for (var at = 0; at < pattern.Length; at++)
        {
            if (!pattern.AsSpan(at).StartsWith(@"\Q"))
            {
                text.Append(pattern[at]);
                if (pattern[at] == '\\' && at + 1 < pattern.Length)
                {
                    text.Append(pattern[++at]);
                }

                continue;
            }

            var closer = pattern.IndexOf(@"\E", at + 2, StringComparison.Ordinal);
            var end = closer < 0 ? pattern.Length : closer;
            foreach (var rune in pattern.AsSpan((at + 2)..end).EnumerateRunes())
            {
                text.Append(CultureInfo.InvariantCulture, $@"\x{{{rune.Value:X}}}");
            }

            at = end + 1;
        }

        return text.ToString();
    }

    // A closing bracket that comes first is a member.
    private CodePointSet ReadUnion(int depth)
    {
        if (TryTake("&&"))
        {
            throw new FormatException("&& lacks an operand.");
        }

        var set = new CodePointSet();
        do
        {
            set = set.Union(TryTake("[") ? ReadClass(depth + 1) : ReadRange());
        } while (Peek() != ']' && !_text.AsSpan(_at).StartsWith("&&"));
        return set;
    }

    private CodePointSet ReadRange()
    {
        var from = Next();
        if (from == '\\' && TryReadNamedClass() is { } named)
        {
            return named;
        }

        if (from == '\\')
        {
            from = ReadEscapedCharacter();
        }

        if (Peek() != '-' || _text.AsSpan(_at) is ['-', ']' or '[', ..])
        {
            return Literal(from, from);
        }

        NextRaw();
        var to = Next();
        if (to == '\\')
        {
            to = ReadEscapedCharacter();
        }

        return from <= to ? Literal(from, to) : throw new FormatException("A range runs backwards.");
    }

    private int ReadOctal()
    {
        var value = 0;
        var digits = 0;
        for (; digits < 3 && PeekRaw() is >= '0' and <= '7' && value * 8 <= 0xFF; digits++)
        {
            value = (value * 8) + NextRaw() - '0';
        }

        return digits > 0 ? value : throw new FormatException("An octal escape is wrong.");
    }

    private int ReadUtf16()
    {
        var unit = (char)ParseHex(ReadExactly(4));
        var start = _at;
        if (char.IsHighSurrogate(unit) && TryTake(@"\u"))
        {
            var low = (char)ParseHex(ReadExactly(4));
            if (char.IsLowSurrogate(low))
            {
                return char.ConvertToUtf32(unit, low);
            }
        }

        _at = start;
        return unit;
    }

    private string ReadExactly(int length) => string.Concat(Enumerable.Range(0, length).Select(_ => (char)NextRaw()));
}
