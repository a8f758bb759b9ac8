using System.Text;
using System.Text.RegularExpressions;

namespace IngestProxy.Pipelines.Java;

/// <summary>
/// Rewrites a pattern of <c>java.util.regex</c> (JDK 21) as one that means the same to .NET. Flags, classes and anchors
/// are all spelled out, because each differs in some detail. What cannot be given its Java meaning is refused.
/// </summary>
internal sealed partial class JavaPattern
{
    private const int MaxGroupDepth = 128;
    private const string NotInsideCrLf = @"(?!(?<=\r)\n)";

    // Always true. It keeps .NET from merging an atomic loop with a loop around it, which would change what they match.
    private const string Separator = @"(?!\z.)";

    // A word character is ASCII, but a combining mark counts as one if it follows any letter or digit.
    private const string WordBefore = @"(?<=[0-9A-Z_a-z]|[\p{L}\p{Nd}]\p{Mn}+)";
    private const string WordAfter = @"(?=[0-9A-Z_a-z]|(?<=[\p{L}\p{Nd}]\p{Mn}*)\p{Mn})";

    private readonly JavaPatternScanner _scanner;
    private readonly Dictionary<string, int> _groupNames = [];
    private int _groups;

    /// <exception cref="FormatException">
    /// Java would refuse the pattern, or .NET cannot match it as Java does.
    /// </exception>
    public JavaPattern(string pattern)
    {
        _scanner = new JavaPatternScanner(pattern);
        Translation = ReadAlternatives(0, inLookbehind: false);
        if (_scanner.Peek() != JavaPatternScanner.End)
        {
            throw new FormatException("A parenthesis closes no group.");
        }
    }

    /// <summary>Whether a group lies in a lookahead, so that it can hold more than the match does.</summary>
    public bool CapturesAhead { get; private set; }

    private string Translation { get; }

    private string Terminators => _scanner.Has('d') ? "\n" : "\n\r\u0085\u2028\u2029";

    /// <param name="timeout">For one match.</param>
    /// <param name="whole">Whether it must match all of the input, as with <c>Matcher.matches</c>.</param>
    /// <exception cref="FormatException">It refers to a group that it does not have.</exception>
    public Regex ToRegex(TimeSpan timeout, bool whole)
    {
        try
        {
            return new Regex(whole ? $@"\A(?:{Translation})\z" : Translation, RegexOptions.CultureInvariant, timeout);
        }
        catch (RegexParseException fault)
        {
            throw new FormatException("The pattern is not valid.", fault);
        }
    }

    /// <summary>
    /// Rewrites a replacement, in which Java has <c>$1</c> and <c>${name}</c> for groups and a backslash for escaping.
    /// </summary>
    /// <exception cref="FormatException">Java would refuse it.</exception>
    public string TranslateReplacement(string replacement) =>
        ReplacementPart()
            .Replace(replacement, part => part.Value switch
                {
                    ['\\', .. var literal] when literal.Length > 0 => literal == "$" ? "$$" : literal,
                    ['$', '{', .. var name, '}'] when _groupNames.TryGetValue(name, out var group) => $"${{{group}}}",
                    ['$', >= '0' and <= '9', ..] => GroupReference(part.Value[1..]),
                    _ => throw new FormatException("The replacement is wrong."),
                });

    // As many digits as name a group belong to the reference, and the rest are text.
    private string GroupReference(string digits)
    {
        var group = digits[0] - '0';
        var length = 1;
        for (; length < digits.Length && (group * 10) + digits[length] - '0' <= _groups; length++)
        {
            group = (group * 10) + digits[length] - '0';
        }

        return group <= _groups
            ? $"${{{group}}}{digits[length..]}"
            : throw new FormatException("The replacement names no group.");
    }

    private string ReadAlternatives(int depth, bool inLookbehind)
    {
        if (depth > MaxGroupDepth)
        {
            throw new FormatException("Groups are nested too deeply.");
        }

        var text = new StringBuilder();
        while (_scanner.Peek() is not (JavaPatternScanner.End or ')'))
        {
            if (_scanner.Take("|"))
            {
                text.Append('|');
            }
            else if (ReadAtom(depth, inLookbehind) is { } atom)
            {
                text.Append(Quantify(atom, inLookbehind));
            }
        }

        return text.ToString();
    }

    private string? ReadAtom(int depth, bool inLookbehind) =>
        _scanner.Next() switch
        {
            '(' => ReadGroup(depth, inLookbehind),
            '[' => _scanner.ReadClass().ToPattern(),
            '\\' => ReadEscape(),
            '.' => (_scanner.Has('s') ? CodePointSet.All : CodePointSet.Of(Terminators).Complement()).ToPattern(),
            '^' => _scanner.Has('m')
                ? $@"(?:(?<=\A|{CodePointSet.Of(Terminators).ToPattern()}){NotInsideCrLf}(?!\z))"
                : @"(?:\A)",
            '$' => EndOfLine(_scanner.Has('m')),
            '*' or '+' or '?' or '{' => throw new FormatException("A quantifier follows nothing."),
            var literal => _scanner.Literal(literal, literal).ToPattern(),
        };

    private string EndOfLine(bool multiline)
    {
        var terminator = CodePointSet.Of(Terminators).ToPattern();
        var (crLf, guard) = _scanner.Has('d') ? ("", "") : (@"\r\n|", NotInsideCrLf);
        return multiline ? $@"(?:(?={terminator}|\z){guard})" : $@"(?:(?=(?:{crLf}{terminator})?\z){guard})";
    }

    private string Quantify(string atom, bool inLookbehind)
    {
        if (_scanner.Peek() is not ('*' or '+' or '?' or '{'))
        {
            return atom;
        }

        var count = _scanner.Take("{") ? $"{{{_scanner.Until('}')}}}" : ((char)_scanner.Next()).ToString();
        if (count.Length > 1 && !Repetition().IsMatch(count))
        {
            throw new FormatException("A repetition is wrong.");
        }

        if (inLookbehind && count is "*" or "+" or [.., ',', '}'])
        {
            throw new FormatException("A lookbehind has no greatest length.");
        }

        if (_scanner.Take("?"))
        {
            return $"{atom}{count}?";
        }

        return !_scanner.Take("+") ? atom + count
            : inLookbehind ? throw Backwards()
            : $"(?>{atom}{count}){Separator}";
    }

    // Null for a group that only sets flags, which then hold to the end of the enclosing group.
    private string? ReadGroup(int depth, bool inLookbehind)
    {
        var outerFlags = _scanner.Flags;
        var opener = Array.Find(["?:", "?=", "?!", "?>", "?<=", "?<!"], _scanner.Take);
        if (opener is null && _scanner.Take("?<"))
        {
            // .NET would number it after all the unnamed groups, so it loses its name.
            var name = _scanner.Until('>');
            if (!GroupName().IsMatch(name) || !_groupNames.TryAdd(name, _groups + 1))
            {
                throw new FormatException("A group's name is wrong.");
            }
        }
        else if (opener is null && _scanner.Take("?"))
        {
            ReadFlags();
            if (_scanner.Take(")"))
            {
                return null;
            }

            opener = _scanner.Take(":") ? "?:" : throw new FormatException("A flag is unknown or not supported.");
        }

        if (opener is null)
        {
            _groups++;
        }

        if (inLookbehind && opener is null or "?>")
        {
            throw Backwards();
        }

        var groupsBefore = _groups;
        var body = ReadAlternatives(
            depth + 1,
            opener is "?<=" or "?<!" || (inLookbehind && opener is not ("?=" or "?!"))
        );
        CapturesAhead |= opener == "?=" && _groups > groupsBefore;
        _scanner.Next();
        _scanner.Flags = outerFlags;
        return opener == "?>" ? $"(?:(?>{body}){Separator})" : $"({opener}{body})";
    }

    private void ReadFlags()
    {
        for (
            var on = true;
            _scanner.PeekRaw() is 'i' or 'd' or 'm' or 's' or 'u' or 'x' || (on && _scanner.PeekRaw() == '-');

        )
        {
            var flag = ((char)_scanner.NextRaw()).ToString();
            on &= flag != "-";
            _scanner.Flags = on ? _scanner.Flags + flag : _scanner.Flags.Replace(flag, "", StringComparison.Ordinal);
        }
    }

    private string ReadEscape()
    {
        if (_scanner.TryReadNamedClass() is { } named)
        {
            return named.ToPattern();
        }

        if (_scanner.PeekRaw() is not ('A' or 'z' or 'Z' or 'G' or 'b' or 'B' or 'R' or 'k' or (>= '1' and <= '9')))
        {
            var literal = _scanner.ReadEscapedCharacter();
            return _scanner.Literal(literal, literal).ToPattern();
        }

        return (char)_scanner.NextRaw() switch
        {
            'Z' => EndOfLine(multiline: false),
            'b' => $"(?({WordBefore})(?!{WordAfter})|{WordAfter})",
            'B' => $"(?({WordBefore}){WordAfter}|(?!{WordAfter}))",
            'R' => $@"(?:\r\n|{JavaCharacterClasses.Predefined('v')!.ToPattern()})",
            'k' => BackReference(_scanner.Take("<") ? _groupNames.GetValueOrDefault(_scanner.Until('>')) : 0),
            >= '1' and <= '9' and var digit => BackReference(ReadGroupNumber(digit - '0')),
            var anchor => $@"(?:\{anchor})",
        };
    }

    // Further digits belong to the number as long as such a group has been opened.
    private int ReadGroupNumber(int number)
    {
        while (_scanner.PeekRaw() is >= '0' and <= '9' and var digit && (number * 10) + digit - '0' <= _groups)
        {
            number = (number * 10) + _scanner.NextRaw() - '0';
        }

        return number;
    }

    private string BackReference(int group) =>
        group == 0 || _scanner.Has('i')
            ? throw new FormatException("A back reference is wrong or not supported.")
            : $@"\k<{group}>";

    private static FormatException Backwards() =>
        new(".NET matches a lookbehind from right to left, which would change its meaning.");

    [GeneratedRegex(@"\A\{[0-9]+(,[0-9]*)?\}\z")]
    private static partial Regex Repetition();

    [GeneratedRegex(@"\\.?|\$(?:[0-9]+|\{\w*\})?", RegexOptions.Singleline)]
    private static partial Regex ReplacementPart();

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9]*\z")]
    private static partial Regex GroupName();
}
