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

    public bool Has(char flag) => Flags.Contains(flag);

    /// <summary>The next code point, past the white space and comments that the <c>x</c> flag allows.</summary>
    public int Peek()
    {
        while (Has('x') && _at < _text.Length && _text[_at] is ' ' or (>= '\t' and <= '\r') or '#')
        {
            _at =
                _text[_at] != '#' ? _at + 1
                : _text.AsSpan(_at).IndexOfAny('\n', '\r') is >= 0 and var length ? _at + length
                : _text.Length;
        }

        return PeekRaw();
    }

    public int PeekRaw() =>
        _at >= _text.Length ? End
        : char.IsSurrogatePair(_text, _at) ? char.ConvertToUtf32(_text, _at)
        : _text[_at];

    public int Next()
    {
        Peek();
        return NextRaw();
    }

    public int NextRaw()
    {
        var point = PeekRaw();
        _at +=
            point == End ? throw new FormatException("The pattern ends too early.")
            : point > char.MaxValue ? 2
            : 1;
        return point;
    }

    public bool Take(string expected)
    {
        Peek();
        if (!_text.AsSpan(_at).StartsWith(expected))
        {
            return false;
        }

        _at += expected.Length;
        return true;
    }

    /// <summary>The text up to <paramref name="closer"/>, which is passed.</summary>
    public string Until(char closer)
    {
        var end = _text.IndexOf(closer, _at);
        var text = end < 0 ? throw new FormatException($"A '{closer}' is missing.") : _text[_at..end];
        _at = end + 1;
        return text;
    }

    public CodePointSet Literal(int from, int to) =>
        Has('i') ? JavaCharacterClasses.InAnyCase(from, to, Has('u')) : new((from, to));

    /// <summary>After a backslash: the class that it names, or null if it names none.</summary>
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

        var name = Take("{") ? Until('}') : ((char)NextRaw()).ToString();
        var set = JavaCharacterClasses.Property(name, Has('i'))
            ?? throw new FormatException($"The property {name} is not supported.");
        return letter == 'P' ? set.Complement() : set;
    }

    /// <summary>After a backslash: the one character that it stands for.</summary>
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
            'x' => Hex(Take("{") ? Until('}') : Fixed(2)),
            'u' => ReadUtf16(),
            < 0x80 and var other when char.IsAsciiLetterOrDigit((char)other) => throw new FormatException(
                $"\\{(char)other} is not supported."
            ),
            var itself => itself,
        };

    /// <summary>After an opening bracket.</summary>
    public CodePointSet ReadClass(int depth = 0)
    {
        if (depth > MaxClassDepth)
        {
            throw new FormatException("Character classes are nested too deeply.");
        }

        var negated = PeekRaw() == '^' && Take("^");
        var set = ReadUnion(depth);
        while (Take("&&"))
        {
            set = Peek() is ']' or '&'
                ? throw new FormatException("&& lacks an operand.")
                : set.Intersect(ReadUnion(depth));
        }

        Next();
        return negated ? set.Complement() : set;
    }

    private static int Hex(string digits) =>
        int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var point)
        && point is >= 0 and <= 0x10FFFF
            ? point
            : throw new FormatException("A hexadecimal escape is wrong.");

    // \Q…\E is dealt with before all else, as Java does it.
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

            var end = pattern.IndexOf(@"\E", at + 2, StringComparison.Ordinal) is >= 0 and var found
                ? found
                : pattern.Length;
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
        if (Take("&&"))
        {
            throw new FormatException("&& lacks an operand.");
        }

        var set = new CodePointSet();
        do
        {
            set = set.Union(Take("[") ? ReadClass(depth + 1) : ReadRange());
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
        var unit = (char)Hex(Fixed(4));
        var start = _at;
        if (char.IsHighSurrogate(unit) && Take(@"\u") && (char)Hex(Fixed(4)) is var low && char.IsLowSurrogate(low))
        {
            return char.ConvertToUtf32(unit, low);
        }

        _at = start;
        return unit;
    }

    private string Fixed(int length) => string.Concat(Enumerable.Range(0, length).Select(_ => (char)NextRaw()));
}
