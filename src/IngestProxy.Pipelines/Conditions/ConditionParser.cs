using System.Text;
using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Conditions;

/// <summary>Evaluates a part of a condition for one document.</summary>
/// <exception cref="NotNativeException">Painless would fail here, or might do something else.</exception>
internal delegate Value Term(IngestDocument document);

/// <summary>A condition that the proxy has parsed.</summary>
/// <param name="Term">Evaluates the whole condition.</param>
/// <param name="CallsUnknownMethod">Whether a document that reaches some call in it must go to the cluster.</param>
internal sealed record ParsedCondition(Term Term, bool CallsUnknownMethod);

/// <summary>
/// Reads the common shapes of <c>if</c>: paths below <c>ctx</c>, literals, comparisons, <c>instanceof</c>, a few
/// methods, and <c>!</c>, <c>&amp;&amp;</c> and <c>||</c>. All other Painless is left to the cluster. It is written by
/// hand so that it can bound its own depth: it runs before the cluster has seen the text.
/// </summary>
internal sealed partial class ConditionParser
{
    // Far more than any real condition, and few enough for the recursion of parsing and of evaluating.
    private const int MaxTokens = 500;

    private readonly Queue<string> _tokens;
    private bool _callsUnknownMethod;

    private ConditionParser(IEnumerable<string> tokens) => _tokens = new Queue<string>(tokens);

    /// <returns>Null if the condition uses Painless that the proxy does not know.</returns>
    public static ParsedCondition? Parse(Value condition)
    {
        var source = (condition is MapValue { Count: 1 } script ? script["source"] : condition)?.AsText();
        if (source is null)
        {
            return null;
        }

        var tokens = Token().Matches(source).Take(MaxTokens + 1).Select(token => token.Value).ToList();
        if (tokens.Count is 0 or > MaxTokens)
        {
            return null;
        }

        var parser = new ConditionParser(tokens);
        try
        {
            parser.TryTake("return");
            var term = parser.ReadOr();
            parser.TryTake(";");
            return parser._tokens.Count == 0 ? new ParsedCondition(term, parser._callsUnknownMethod) : null;
        }
        catch (NotNativeException)
        {
            return null;
        }
    }

    private Term ReadOr()
    {
        var left = ReadAnd();
        if (!TryTake("||"))
        {
            return left;
        }

        var right = ReadOr();
        return document => Painless.IsTrue(left(document)) || Painless.IsTrue(right(document));
    }

    private Term ReadAnd()
    {
        var left = ReadEquality();
        if (!TryTake("&&"))
        {
            return left;
        }

        var right = ReadAnd();
        return document => Painless.IsTrue(left(document)) && Painless.IsTrue(right(document));
    }

    private Term ReadEquality()
    {
        var left = ReadRelation();
        if (Peek() is not ("==" or "!="))
        {
            return left;
        }

        var wantsEqual = Next() == "==";
        var right = ReadRelation();
        return document => Painless.AreEqual(left(document), right(document)) == wantsEqual;
    }

    private Term ReadRelation()
    {
        var left = ReadUnary();
        if (TryTake("instanceof"))
        {
            var test = Painless.TypeTest(Next());
            return document => test(left(document));
        }

        if (Peek() is not ("<" or "<=" or ">" or ">="))
        {
            return left;
        }

        var relation = Next();
        var holdsIfEqual = relation is "<=" or ">=";
        var holdsIfLess = relation is "<" or "<=";
        var right = ReadUnary();
        return document =>
            Painless.Compare(left(document), right(document)) switch
            {
                0 => holdsIfEqual,
                < 0 => holdsIfLess,
                _ => !holdsIfLess,
            };
    }

    private Term ReadUnary()
    {
        if (!TryTake("!"))
        {
            return ReadMembers(ReadPrimary());
        }

        var operand = ReadUnary();
        return document => !Painless.IsTrue(operand(document));
    }

    private Term ReadPrimary()
    {
        if (TryTake("ctx"))
        {
            return ReadTopLevel();
        }

        if (TryTake("("))
        {
            return ExpectAfter(ReadOr(), ")");
        }

        var literal = ReadLiteral();
        return _ => literal;
    }

    // ctx is the source and the metadata as one map.
    private Term ReadTopLevel()
    {
        var name = ReadTopLevelName();
        if (!TryTake("("))
        {
            return document => document.OwnerOf(name)[name] ?? NullValue.Instance;
        }

        if (name != "containsKey")
        {
            throw new NotNativeException();
        }

        // The engines differ in which metadata fields count as present.
        var key = ExpectAfter(ReadText(), ")");
        if (MetadataKeys.Contains(key))
        {
            throw new NotNativeException();
        }

        return document => document.Source[key] is not null;
    }

    private string ReadTopLevelName()
    {
        if (TryTake("["))
        {
            return ExpectAfter(ReadText(), "]");
        }

        return TryTake(".") || TryTake("?.") ? ReadName() : throw new NotNativeException();
    }

    private Term ReadMembers(Term receiver)
    {
        if (TryTake("["))
        {
            var key = ExpectAfter(ReadText(), "]");
            return ReadMembers(document => Painless.Member(receiver(document), key));
        }

        if (Peek() is not ("." or "?."))
        {
            return receiver;
        }

        var nullSafe = Next() == "?.";
        var name = ReadName();
        var isCall = TryTake("(");
        _callsUnknownMethod |= isCall && !Painless.HasMethod(name);
        var hasArgument = isCall && !TryTake(")");
        var argument = hasArgument ? ExpectAfter(ReadOr(), ")") : null;
        return ReadMembers(document =>
            receiver(document) switch
            {
                NullValue when nullSafe => NullValue.Instance,
                var value when isCall => Painless.Call(value, name, argument?.Invoke(document)),
                var value => Painless.Member(value, name),
            }
        );
    }

    private Value ReadLiteral()
    {
        if (Peek() is ['\'' or '"', ..])
        {
            return ReadText();
        }

        if (TryTake("["))
        {
            var items = new ListValue { ReadLiteral() };
            while (TryTake(","))
            {
                items.Add(ReadLiteral());
            }

            return ExpectAfter(items, "]");
        }

        return Next() switch
        {
            "null" => NullValue.Instance,
            "true" => true,
            "false" => false,
            var number when Number().IsMatch(number) => new NumberValue(Encoding.ASCII.GetBytes(number)),
            _ => throw new NotNativeException(),
        };
    }

    // Painless has two escapes: the backslash, and the string's own quote.
    private string ReadText() =>
        Next() is ['\'' or '"', .. var inside, _] ? Escape().Replace(inside, "$1") : throw new NotNativeException();

    private string ReadName()
    {
        var name = Next();
        var isIdentifier = char.IsAsciiLetter(name[0]) || name[0] == '_';

        // On a map, "empty" would call isEmpty.
        return isIdentifier && name != "empty" ? name : throw new NotNativeException();
    }

    // Returns what was just read, once the token that must close it has been taken.
    private T ExpectAfter<T>(T read, string closer) => TryTake(closer) ? read : throw new NotNativeException();

    private string Peek() => _tokens.TryPeek(out var token) ? token : "";

    private string Next() => _tokens.TryDequeue(out var token) ? token : throw new NotNativeException();

    private bool TryTake(string token) => Peek() == token && Next() == token;

    [GeneratedRegex(
        """'(?:[^'\\]|\\['\\])*'|"(?:[^"\\]|\\["\\])*"|""" // A string in either kind of quotes
            + @"[A-Za-z_][A-Za-z0-9_]*|-?[0-9][\w.]*|" // A name or a number
            + @"[=!][=~]+|[<>]+=?|&&|\|\||\?\.|[^ \t\r\n]" // An operator, or any other character
    )]
    private static partial Regex Token();

    // A leading zero would make the number octal.
    [GeneratedRegex(@"\A-?(?:0|[1-9][0-9]{0,8})(?:\.[0-9]+)?\z")]
    private static partial Regex Number();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
