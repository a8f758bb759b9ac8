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

    // An assertion that always holds. It keeps .NET from merging an atomic loop with a loop around it, which would
    // change what they match.
    private const string LoopBarrier = @"(?!\z.)";

    // A word character is ASCII, but a combining mark counts as one if it follows any letter or digit.
    private const string WordBefore = @"(?<=[0-9A-Z_a-z]|[\p{L}\p{Nd}]\p{Mn}+)";
    private const string WordAfter = @"(?=[0-9A-Z_a-z]|(?<=[\p{L}\p{Nd}]\p{Mn}*)\p{Mn})";

    private readonly JavaPatternScanner _scanner;
    private readonly Dictionary<string, int> _groupNames = [];
    private int _groupCount;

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

    private string Terminators => _scanner.HasFlag('d') ? "\n" : "\n\r\u0085\u2028\u2029";

    /// <param name="timeout">The time that one match may take.</param>
    /// <param name="whole">Whether the pattern must match all of the input, as with <c>Matcher.matches</c>.</param>
    /// <exception cref="FormatException">The pattern refers to a group that it does not have.</exception>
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
    /// <exception cref="FormatException">Java would refuse the replacement.</exception>
    public string TranslateReplacement(string replacement) =>
        ReplacementPart().Replace(replacement, part => TranslateReplacementPart(part.Value));

    private string TranslateReplacementPart(string part) =>
        part switch
        {
            ['\\', .. var literal] when literal.Length > 0 => literal == "$" ? "$$" : literal,
            ['$', '{', .. var name, '}'] when _groupNames.TryGetValue(name, out var group) => $"${{{group}}}",
            ['$', >= '0' and <= '9', ..] => GroupReference(part[1..]),
            _ => throw new FormatException("The replacement is wrong."),
        };

    // Digits belong to the reference as long as they still name a group. The remaining digits are text.
    private string GroupReference(string digits)
    {
        var group = digits[0] - '0';
        var length = 1;
        while (length < digits.Length && NamesGroup(group, nextDigit: digits[length]))
        {
            group = (group * 10) + digits[length] - '0';
            length++;
        }

        return group <= _groupCount
            ? $"${{{group}}}{digits[length..]}"
            : throw new FormatException("The replacement names no group.");
    }

    private bool NamesGroup(int number, int nextDigit) => (number * 10) + nextDigit - '0' <= _groupCount;

    private string ReadAlternatives(int depth, bool inLookbehind)
    {
        if (depth > MaxGroupDepth)
        {
            throw new FormatException("Groups are nested too deeply.");
        }

        var text = new StringBuilder();
        while (_scanner.Peek() is not (JavaPatternScanner.End or ')'))
        {
            if (_scanner.TryTake("|"))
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
            '.' => (_scanner.HasFlag('s') ? CodePointSet.All : CodePointSet.Of(Terminators).Complement()).ToPattern(),
            '^' => StartOfLine(_scanner.HasFlag('m')),
            '$' => EndOfLine(_scanner.HasFlag('m')),
            '*' or '+' or '?' or '{' => throw new FormatException("A quantifier follows nothing."),
            var literal => _scanner.Literal(literal, literal).ToPattern(),
        };

    private string StartOfLine(bool multiline) =>
        multiline ? $@"(?:(?<=\A|{CodePointSet.Of(Terminators).ToPattern()}){NotInsideCrLf}(?!\z))" : @"(?:\A)";

    private string EndOfLine(bool multiline)
    {
        var terminator = CodePointSet.Of(Terminators).ToPattern();
        var onlyLineFeeds = _scanner.HasFlag('d');
        var crLf = onlyLineFeeds ? "" : @"\r\n|";
        var guard = onlyLineFeeds ? "" : NotInsideCrLf;
        return multiline ? $@"(?:(?={terminator}|\z){guard})" : $@"(?:(?=(?:{crLf}{terminator})?\z){guard})";
    }

    private string Quantify(string atom, bool inLookbehind)
    {
        if (_scanner.Peek() is not ('*' or '+' or '?' or '{'))
        {
            return atom;
        }

        var quantifier = _scanner.TryTake("{") ? $"{{{_scanner.ReadUntil('}')}}}" : ((char)_scanner.Next()).ToString();
        if (quantifier.Length > 1 && !Repetition().IsMatch(quantifier))
        {
            throw new FormatException("A repetition is wrong.");
        }

        var isUnbounded = quantifier is "*" or "+" or [.., ',', '}'];
        if (inLookbehind && isUnbounded)
        {
            throw new FormatException("A lookbehind has no greatest length.");
        }

        if (_scanner.TryTake("?"))
        {
            return $"{atom}{quantifier}?";
        }

        var isPossessive = _scanner.TryTake("+");
        if (!isPossessive)
        {
            return atom + quantifier;
        }

        return inLookbehind ? throw UnsupportedInLookbehind() : $"(?>{atom}{quantifier}){LoopBarrier}";
    }

    // Returns null for a group that only sets flags, which then hold to the end of the enclosing group.
    private string? ReadGroup(int depth, bool inLookbehind)
    {
        var outerFlags = _scanner.Flags;
        var opener = Array.Find(["?:", "?=", "?!", "?>", "?<=", "?<!"], _scanner.TryTake);
        if (opener is null && _scanner.TryTake("?<"))
        {
            // .NET would number a named group after all the unnamed ones, so the translation drops the name.
            var name = _scanner.ReadUntil('>');
            if (!GroupName().IsMatch(name) || !_groupNames.TryAdd(name, _groupCount + 1))
            {
                throw new FormatException("A group's name is wrong.");
            }
        }
        else if (opener is null && _scanner.TryTake("?"))
        {
            ReadFlags();
            if (_scanner.TryTake(")"))
            {
                return null;
            }

            opener = _scanner.TryTake(":") ? "?:" : throw new FormatException("A flag is unknown or not supported.");
        }

        var captures = opener is null;
        if (captures)
        {
            _groupCount++;
        }

        if (inLookbehind && (captures || opener == "?>"))
        {
            throw UnsupportedInLookbehind();
        }

        var groupsBefore = _groupCount;
        var isLookbehind = opener is "?<=" or "?<!";
        var isLookahead = opener is "?=" or "?!";
        var body = ReadAlternatives(depth + 1, inLookbehind: isLookbehind || (inLookbehind && !isLookahead));
        CapturesAhead |= opener == "?=" && _groupCount > groupsBefore;
        _scanner.Next();
        _scanner.Flags = outerFlags;
        return opener == "?>" ? $"(?:(?>{body}){LoopBarrier})" : $"({opener}{body})";
    }

    // Reads the flags of a group such as (?im-sx). Those after the minus are turned off.
    private void ReadFlags()
    {
        var on = true;
        while (_scanner.PeekRaw() is 'i' or 'd' or 'm' or 's' or 'u' or 'x' || (on && _scanner.PeekRaw() == '-'))
        {
            var flag = ((char)_scanner.NextRaw()).ToString();
            if (flag == "-")
            {
                on = false;
            }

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
            'k' => BackReference(_scanner.TryTake("<") ? _groupNames.GetValueOrDefault(_scanner.ReadUntil('>')) : 0),
            >= '1' and <= '9' and var digit => BackReference(ReadGroupNumber(digit - '0')),
            var anchor => $@"(?:\{anchor})",
        };
    }

    // Further digits belong to the number as long as such a group has been opened.
    private int ReadGroupNumber(int number)
    {
        while (_scanner.PeekRaw() is >= '0' and <= '9' && NamesGroup(number, nextDigit: _scanner.PeekRaw()))
        {
            number = (number * 10) + _scanner.NextRaw() - '0';
        }

        return number;
    }

    private string BackReference(int group) =>
        group == 0 || _scanner.HasFlag('i')
            ? throw new FormatException("A back reference is wrong or not supported.")
            : $@"\k<{group}>";

    private static FormatException UnsupportedInLookbehind() =>
        new(".NET matches a lookbehind from right to left, which would change its meaning.");

    [GeneratedRegex(@"\A\{[0-9]+(,[0-9]*)?\}\z")]
    private static partial Regex Repetition();

    [GeneratedRegex(@"\\.?|\$(?:[0-9]+|\{\w*\})?", RegexOptions.Singleline)]
    private static partial Regex ReplacementPart();

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9]*\z")]
    private static partial Regex GroupName();
}
