using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Documents;

/// <summary>
/// A string with Mustache variables: <c>{{name}}</c>, escaped as in a JSON string, and <c>{{{name}}}</c>, as it is.
/// </summary>
internal sealed partial class Template
{
    // From this length on, the document's budget is checked before a copy is made.
    private const int LongTextChars = 4096;

    private readonly List<(string Before, string Name, bool Escape)> _variables = [];
    private readonly string _trailingText;

    /// <exception cref="NotNativeException">The text has sections, comments or other tags than variables.</exception>
    public Template(string text, bool escape = true)
    {
        var at = 0;
        foreach (Match tag in Variable().Matches(text))
        {
            _variables.Add((text[at..tag.Index], tag.Groups["name"].Value, escape && !tag.Groups["raw"].Success));
            at = tag.Index + tag.Length;
        }

        _trailingText = text[at..];
        // An opening "{{" that is left over belongs to a tag that is not a plain variable.
        if (IsTemplate(_trailingText) || _variables.Exists(variable => IsTemplate(variable.Before + "{")))
        {
            throw new NotNativeException();
        }
    }

    public bool IsConstant => _variables.Count == 0;

    /// <summary>Whether a variable may lead through a member with this key.</summary>
    public bool Mentions(string key) => _variables.Exists(variable => variable.Name.Split('.').Contains(key));

    public static bool IsTemplate(string text) => text.Contains("{{", StringComparison.Ordinal);

    /// <exception cref="NotNativeException">
    /// A variable holds a map or a list, which each engine prints in its own way.
    /// </exception>
    public string Render(IngestDocument document)
    {
        if (IsConstant)
        {
            return _trailingText;
        }

        var result = new StringBuilder();
        foreach (var (before, name, escape) in _variables)
        {
            var text = TextOf(LookUp(document, name));
            result.Append(before);
            if (escape)
            {
                text = Escaped(text);
            }

            if (result.Length + text.Length > LongTextChars)
            {
                ValueLimit.Check((long)text.Length * sizeof(char));
            }

            result.Append(text);
        }

        if (result.Length > LongTextChars)
        {
            ValueLimit.Check((long)result.Length * sizeof(char));
        }

        return result.Append(_trailingText).ToString();
    }

    private static string TextOf(Value? value)
    {
        if (value is null or NullValue)
        {
            return "";
        }

        return JavaText.Of(value) ?? throw new NotNativeException();
    }

    private static string Escaped(string text)
    {
        var mayNeedEscapes =
            text.AsSpan().ContainsAnyExceptInRange(' ', '\uD7FF') || text.AsSpan().ContainsAny('"', '\\');
        if (!mayNeedEscapes)
        {
            return text;
        }

        // An escape takes up to six characters, and the text is copied as bytes and as characters.
        const long BytesPerChar = 16;
        if (text.Length > LongTextChars)
        {
            ValueLimit.Check(text.Length * BytesPerChar);
        }

        return new TextValue(text).ToString()[1..^1]; // The JSON string without its quotes.
    }

    private static Value? LookUp(IngestDocument document, string name)
    {
        // Mustache tries the whole name as one key before it splits at dots.
        if (document.OwnerOf(name)[name] is { } whole)
        {
            return whole;
        }

        var parts = name.Split('.').AsSpan();
        if (parts is ["_source" or "_ingest"])
        {
            throw new NotNativeException();
        }

        if (parts[0] == "_source")
        {
            parts = parts[1..];
        }

        var value = parts[0] == "_ingest" ? document.Ingest : document.OwnerOf(parts[0])[parts[0]];
        foreach (var part in parts[1..])
        {
            value = value switch
            {
                null or NullValue => null,
                MapValue map => map[part],
                ListValue list
                    when int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
                        && index < list.Count => list[index],
                _ => throw new NotNativeException(), // Such as a list's "size".
            };
        }

        return value;
    }

    /// <summary>
    /// Finds the variables in any text, and gives each name as group 1. It takes more names than a
    /// <see cref="Template"/> renders, so it suits the search for what a step may read.
    /// </summary>
    [GeneratedRegex(@"\{\{\{?\s*([\w@][^\s{}]*)\s*\}\}\}?")]
    public static partial Regex AnyVariable();

    [GeneratedRegex(@"\{\{(?<raw>\{)? *(?<name>[\w@][\w@:-]*(?:\.[\w@#:-]+)*) *(?(raw)\})\}\}")]
    private static partial Regex Variable();
}
