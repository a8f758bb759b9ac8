using System.Buffers;
using System.Xml;

namespace IngestProxy.Commands.Feeds.Reading;

internal enum MarkupKind
{
    StartTag,
    EmptyTag,
    EndTag,
    Doctype,

    /// <summary>A comment, CDATA, an instruction, or a <c>&lt;</c> that starts nothing.</summary>
    Other,

    /// <summary>The text ended inside it.</summary>
    Unfinished,
}

/// <summary>
/// Finds where each piece of markup ends, and checks nothing. An XML parser cannot go on after an error, so it only
/// ever gets one record.
/// </summary>
internal sealed class MarkupScanner(FeedText text)
{
    private const int LongestName = 1024;

    private static readonly SearchValues<char> AfterName = SearchValues.Create(" \t\n/><\"'=");
    private static readonly SearchValues<char> InTag = SearchValues.Create("/><\"'");
    private static readonly SearchValues<char> InDoctype = SearchValues.Create("[]><\"'");
    private static readonly SearchValues<char> InQuotes = SearchValues.Create("<\"");
    private static readonly SearchValues<char> InApostrophes = SearchValues.Create("<'");

    /// <summary>Passes the markup that starts here, at a <c>&lt;</c>. Only a tag has a name.</summary>
    public (MarkupKind Kind, string Name) Read()
    {
        if (text.Ahead(2) is [_, '!' or '?'])
        {
            return (ReadDeclaration(), "");
        }

        var isEnd = text.TryPass("</");
        if (!isEnd)
        {
            text.Pass(1);
        }

        var ahead = text.Ahead(LongestName);
        if (ahead.IsEmpty)
        {
            return (MarkupKind.Unfinished, "");
        }

        if (!CanStartName(ahead[0]))
        {
            return (MarkupKind.Other, "");
        }

        var name = (ahead.IndexOfAny(AfterName) is >= 0 and var length ? ahead[..length] : ahead).ToString();
        text.Pass(name.Length);
        var kind = ReadRestOfTag();
        return (isEnd && kind != MarkupKind.Unfinished ? MarkupKind.EndTag : kind, name);
    }

    private static bool CanStartName(char first) =>
        XmlConvert.IsStartNCNameChar(first) || first == ':' || char.IsSurrogate(first);

    private MarkupKind ReadDeclaration()
    {
        if (PassEnclosed() is { } hasEnded)
        {
            return hasEnded ? MarkupKind.Other : MarkupKind.Unfinished;
        }

        if (text.TryPass("<!DOCTYPE"))
        {
            return ReadRestOfDoctype();
        }

        text.Pass(1);
        return MarkupKind.Other;
    }

    /// <returns>Null if no comment, CDATA or instruction starts here; false if it never ends.</returns>
    private bool? PassEnclosed() =>
        text.TryPass("<!--") ? text.PassBeyond("-->")
        : text.TryPass("<![CDATA[") ? text.PassBeyond("]]>")
        : text.TryPass("<?") ? text.PassBeyond("?>")
        : null;

    private MarkupKind ReadRestOfTag()
    {
        while (text.PassTo(InTag) is { } stop)
        {
            if (stop == '<')
            {
                return MarkupKind.StartTag; // It lacks its end, or a quote.
            }

            if (text.TryPass("/>"))
            {
                return MarkupKind.EmptyTag;
            }

            text.Pass(1);
            if (stop == '>')
            {
                return MarkupKind.StartTag;
            }

            if (stop != '/')
            {
                PassValue(stop);
            }
        }

        return MarkupKind.Unfinished;
    }

    // A < is an error either way: it should have been escaped, or the closing quote is missing and it starts the next
    // tag.
    private void PassValue(char quote)
    {
        if (text.PassTo(quote == '"' ? InQuotes : InApostrophes) == quote)
        {
            text.Pass(1);
            return;
        }

        var ahead = text.Ahead(FeedText.LookAhead);
        var close = ahead.IndexOf(quote);
        if (close > 0 && ahead[(close - 1)..] is [not '=', _, ' ' or '\t' or '\n' or '/' or '>', ..])
        {
            text.Pass(close + 1);
        }
    }

    private MarkupKind ReadRestOfDoctype()
    {
        var inSubset = false;
        while (text.PassTo(InDoctype) is { } stop)
        {
            if (PassEnclosed() is not null)
            {
                continue;
            }

            text.Pass(1);
            if (stop is '"' or '\'')
            {
                text.PassBeyond($"{stop}");
            }
            else if (stop is '[' or ']')
            {
                inSubset = stop == '[';
            }
            else if (stop == '>' && !inSubset)
            {
                return MarkupKind.Doctype;
            }
        }

        return MarkupKind.Unfinished;
    }
}
