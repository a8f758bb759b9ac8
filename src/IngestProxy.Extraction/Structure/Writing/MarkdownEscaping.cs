using System.Buffers;
using System.Text;

namespace IngestProxy.Extraction.Structure.Writing;

/// <summary>Where a line's text stands, which decides what in it could be taken for markup.</summary>
internal enum TextPlace
{
    /// <summary>A paragraph or an item, whose first characters could start another kind of block.</summary>
    BlockStart,
    Heading,

    /// <summary>A row, whose tabs become the bars between its cells.</summary>
    Row,
}

/// <summary>
/// Writes a file's text so that a parser of CommonMark or of GitHub's Markdown reads it as text. Passages are searched
/// and embedded as they are, so a character is escaped only where it could be markup: <c>[1]</c> and <c>a_b</c> stay.
/// </summary>
internal static class MarkdownEscaping
{
    private const int LongestEntity = 33;

    private static readonly SearchValues<char> Special = SearchValues.Create("\t\\`*_[]<&|~");

    private static readonly SearchValues<char> EntityCharacters = SearchValues.Create(
        "#0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
    );

    public static void Write(BlockLine line, TextPlace place, StringBuilder output)
    {
        var text = line.Text.AsSpan();
        var traits = new LineTraits(
            BlockMarker: place is TextPlace.Row ? -1
                : place is TextPlace.Heading ? ClosingHash(text)
                : BlockMarker(text),
            HasSeveralTildes: text.Count('~') > 1,
            HasAtSign: text.Contains('@')
        );
        var done = 0;
        foreach (var link in line.Links)
        {
            Write(text, done..link.Start, traits, isLink: false, output);

            // Otherwise the link would be a picture.
            if (link.Start > done && output[^1] == '!')
            {
                output.Insert(output.Length - 1, '\\');
            }

            output.Append('[');
            Write(text, link.Start..link.End, traits, isLink: true, output);
            output.Append("](");
            WriteAddress(link.Address, output);
            output.Append(')');
            done = link.End;
        }

        Write(text, done.., traits, isLink: false, output);
    }

    private static void Write(ReadOnlySpan<char> line, Range part, LineTraits traits, bool isLink, StringBuilder output)
    {
        var (at, length) = part.GetOffsetAndLength(line.Length);
        var start = at;
        var end = at + length;
        while (at < end)
        {
            var next = line[at..end].IndexOfAny(Special) is >= 0 and var offset ? at + offset : end;
            if (traits.BlockMarker >= at && traits.BlockMarker < next)
            {
                next = traits.BlockMarker;
            }

            output.Append(line[at..next]);
            if (next == end)
            {
                return;
            }

            var character = line[next];
            var before = next > start ? line[next - 1] : '\0';
            var after = line[(next + 1)..end];
            if (next == traits.BlockMarker)
            {
                output.Append('\\').Append(character);
            }
            else if (character == '\t')
            {
                output.Append(" | ");
            }
            else if (character == '<')
            {
                output.Append(CouldOpenTag(after, traits) ? "&lt;" : "<");
            }
            else if (IsMarkup(character, before, after, traits, isLink))
            {
                output.Append('\\').Append(character);
            }
            else
            {
                output.Append(character);
            }

            at = next + 1;
        }
    }

    private static bool IsMarkup(
        char character,
        char before,
        ReadOnlySpan<char> after,
        LineTraits traits,
        bool isLink
    ) =>
        character switch
        {
            '\\' => !StartsWithLetterOrDigit(after),
            '*' => before != ' ' || after is not [' ', ..],
            '_' => !char.IsLetterOrDigit(before) || !StartsWithLetterOrDigit(after),

            // No link is ever defined, so brackets are a link only before an address.
            '[' => isLink,
            ']' => isLink || after is ['(', ..],
            '&' => StartsEntity(after),
            '~' => traits.HasSeveralTildes,
            _ => true,
        };

    private static bool StartsWithLetterOrDigit(ReadOnlySpan<char> text) =>
        !text.IsEmpty && char.IsLetterOrDigit(text[0]);

    // A tag, a comment or an autolink (CommonMark 6.5 and 6.6). An entity is safe even where Markdown is taken for
    // HTML.
    private static bool CouldOpenTag(ReadOnlySpan<char> after, LineTraits traits) =>
        after is [not ' ' and var next, ..]
        && (char.IsAsciiLetter(next) || next is '/' or '!' or '?' || traits.HasAtSign);

    private static bool StartsEntity(ReadOnlySpan<char> after) =>
        after[..Math.Min(after.Length, LongestEntity)].IndexOfAnyExcept(EntityCharacters) is > 0 and var end
        && after[end] == ';';

    // The place of the character that would make the line a heading, a quotation, an item, a rule or a definition.
    private static int BlockMarker(ReadOnlySpan<char> text)
    {
        var startsBlock = text is ['#' or '>', ..] or ['-' or '+'] or ['-' or '+', ' ', ..] or ['-', '-', ..];
        if (startsBlock || (text is ['[', ..] && text.Contains("]:", StringComparison.Ordinal)))
        {
            return 0;
        }

        var digits = text.IndexOfAnyExceptInRange('0', '9');
        return digits > 0 && text[digits..] is ['.' or ')'] or ['.' or ')', ' ', ..] ? digits : -1;
    }

    private static int ClosingHash(ReadOnlySpan<char> text) =>
        text is [.., '#'] && text.TrimEnd('#') is [] or [.., ' '] ? text.TrimEnd('#').Length : -1;

    private static void WriteAddress(ReadOnlySpan<char> address, StringBuilder output)
    {
        for (int at; (at = address.IndexOf('&')) >= 0; address = address[(at + 1)..])
        {
            output.Append(address[..at]).Append(StartsEntity(address[(at + 1)..]) ? "&amp;" : "&");
        }

        output.Append(address);
    }

    private readonly record struct LineTraits(int BlockMarker, bool HasSeveralTildes, bool HasAtSign);
}
