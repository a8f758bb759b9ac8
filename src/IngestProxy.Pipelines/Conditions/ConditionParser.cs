using System.Text;
using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Conditions;

/// <summary>What a part of a condition comes to for one document.</summary>
/// <exception cref="NotNativeException">Painless would fail here, or might do something else.</exception>
internal delegate Value Term(IngestDocument document);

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

    /// <returns>Null unless it is one of those shapes.</returns>
    public static (Term Term, bool CallsUnknownMethod)? Parse(Value condition)
    {
        var source = (condition is MapValue { Count: 1 } script ? script["source"] : condition)?.AsText();
        var tokens = source is null
            ? []
            : Token().Matches(source).Take(MaxTokens + 1).Select(token => token.Value).ToList();
        if (tokens.Count is 0 or > MaxTokens)
        {
            return null;
        }

        var parser = new ConditionParser(tokens);
        try
        {
            parser.Take("return");
            var term = parser.ReadOr();
            parser.Take(";");
            return parser._tokens.Count == 0 ? (term, parser._callsUnknownMethod) : null;
        }
        catch (NotNativeException)
        {
            return null;
        }
    }

    private Term ReadOr()
    {
        var left = ReadAnd();
        if (!Take("||"))
        {
            return left;
        }

        var right = ReadOr();
        return document => Painless.IsTrue(left(document)) || Painless.IsTrue(right(document));
    }

    private Term ReadAnd()
    {
        var left = ReadEquality();
        if (!Take("&&"))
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

        var equal = Next() == "==";
        var right = ReadRelation();
        return document => Painless.AreEqual(left(document), right(document)) == equal;
    }

    private Term ReadRelation()
    {
        var left = ReadUnary();
        if (Take("instanceof"))
        {
            var test = Painless.TypeTest(Next());
            return document => test(left(document));
        }

        if (Peek() is not ("<" or "<=" or ">" or ">="))
        {
            return left;
        }

        var relation = Next();
        var right = ReadUnary();
        return document =>
            Painless.Compare(left(document), right(document)) switch
            {
                0 => relation.EndsWith('='),
                var order => order < 0 == (relation[0] == '<'),
            };
    }

    private Term ReadUnary()
    {
        if (!Take("!"))
        {
            return ReadMembers(ReadPrimary());
        }

        var operand = ReadUnary();
        return document => !Painless.IsTrue(operand(document));
    }

    private Term ReadPrimary()
    {
        if (Take("ctx"))
        {
            return ReadTopLevel();
        }

        if (Take("("))
        {
            return Then(ReadOr(), ")");
        }

        var literal = ReadLiteral();
        return _ => literal;
    }

    // ctx is the source and the metadata as one map.
    private Term ReadTopLevel()
    {
        var name =
            Take("[") ? Then(ReadText(), "]")
            : Take(".") || Take("?.") ? ReadName()
            : throw new NotNativeException();
        if (!Take("("))
        {
            return document => document.OwnerOf(name)[name] ?? NullValue.Instance;
        }

        // Which of the metadata count as present differs between the engines.
        var key = name == "containsKey" ? Then(ReadText(), ")") : throw new NotNativeException();
        return MetadataKeys.Contains(key)
            ? throw new NotNativeException()
            : document => document.Source[key] is not null;
    }

    private Term ReadMembers(Term receiver)
    {
        if (Take("["))
        {
            var key = Then(ReadText(), "]");
            return ReadMembers(document => Painless.Member(receiver(document), key));
        }

        if (Peek() is not ("." or "?."))
        {
            return receiver;
        }

        var nullSafe = Next() == "?.";
        var name = ReadName();
        var isCall = Take("(");
        _callsUnknownMethod |= isCall && !Painless.Knows(name);
        var argument = !isCall || Take(")") ? null : Then(ReadOr(), ")");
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

        if (Take("["))
        {
            var items = new ListValue { ReadLiteral() };
            while (Take(","))
            {
                items.Add(ReadLiteral());
            }

            return Then(items, "]");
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

    // On a map, "empty" would call isEmpty.
    private string ReadName() =>
        Next() is [var first, ..] name && (char.IsAsciiLetter(first) || first == '_') && name != "empty"
            ? name
            : throw new NotNativeException();

    private T Then<T>(T read, string closer) => Take(closer) ? read : throw new NotNativeException();

    private string Peek() => _tokens.TryPeek(out var token) ? token : "";

    private string Next() => _tokens.TryDequeue(out var token) ? token : throw new NotNativeException();

    private bool Take(string token) => Peek() == token && Next() == token;

    [GeneratedRegex(
        """'(?:[^'\\]|\\['\\])*'|"(?:[^"\\]|\\["\\])*"|[A-Za-z_][A-Za-z0-9_]*|-?[0-9][\w.]*|[=!][=~]+|[<>]+=?|&&|\|\||\?\.|[^ \t\r\n]"""
    )]
    private static partial Regex Token();

    // A leading zero would make it octal.
    [GeneratedRegex(@"\A-?(?:0|[1-9][0-9]{0,8})(?:\.[0-9]+)?\z")]
    private static partial Regex Number();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
