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
        var blockMarker = place switch
        {
            TextPlace.Row => -1,
            TextPlace.Heading => ClosingHash(text),
            _ => BlockMarker(text),
        };
        var traits = new LineTraits(blockMarker, HasSeveralTildes: text.Count('~') > 1, HasAtSign: text.Contains('@'));
        var writtenUpTo = 0;
        foreach (var link in line.Links)
        {
            Write(text, writtenUpTo..link.Start, traits, isLink: false, output);

            // An exclamation mark before the link would make it a picture.
            if (link.Start > writtenUpTo && output[^1] == '!')
            {
                output.Insert(output.Length - 1, '\\');
            }

            output.Append('[');
            Write(text, link.Start..link.End, traits, isLink: true, output);
            output.Append("](");
            WriteAddress(link.Address, output);
            output.Append(')');
            writtenUpTo = link.End;
        }

        Write(text, writtenUpTo.., traits, isLink: false, output);
    }

    private static void Write(ReadOnlySpan<char> line, Range part, LineTraits traits, bool isLink, StringBuilder output)
    {
        var (at, length) = part.GetOffsetAndLength(line.Length);
        var start = at;
        var end = at + length;
        while (at < end)
        {
            var offset = line[at..end].IndexOfAny(Special);
            var next = offset < 0 ? end : at + offset;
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

    // Whether a "<" could open a tag, a comment or an autolink (CommonMark 6.5 and 6.6). It is then written as an
    // entity, which is safe even where Markdown is taken for HTML.
    private static bool CouldOpenTag(ReadOnlySpan<char> after, LineTraits traits) =>
        after is [not ' ' and var next, ..]
        && (char.IsAsciiLetter(next) || next is '/' or '!' or '?' || traits.HasAtSign);

    private static bool StartsEntity(ReadOnlySpan<char> after)
    {
        var end = after[..Math.Min(after.Length, LongestEntity)].IndexOfAnyExcept(EntityCharacters);
        return end > 0 && after[end] == ';';
    }

    // Returns the place of the character that would make the line a heading, a quotation, an item, a rule or a
    // definition, or -1.
    private static int BlockMarker(ReadOnlySpan<char> text)
    {
        var startsBlock = text is ['#' or '>', ..] or ['-' or '+'] or ['-' or '+', ' ', ..] or ['-', '-', ..];
        if (startsBlock || (text is ['[', ..] && text.Contains("]:", StringComparison.Ordinal)))
        {
            return 0;
        }

        var digits = text.IndexOfAnyExceptInRange('0', '9');
        var startsNumberedItem = digits > 0 && text[digits..] is ['.' or ')'] or ['.' or ')', ' ', ..];
        return startsNumberedItem ? digits : -1;
    }

    // Returns where the hashes start that a parser would drop from the end of a heading, or -1.
    private static int ClosingHash(ReadOnlySpan<char> text)
    {
        var beforeHashes = text.TrimEnd('#');
        var hasClosingHashes = beforeHashes.Length < text.Length && beforeHashes is [] or [.., ' '];
        return hasClosingHashes ? beforeHashes.Length : -1;
    }

    private static void WriteAddress(ReadOnlySpan<char> address, StringBuilder output)
    {
        int at;
        while ((at = address.IndexOf('&')) >= 0)
        {
            output.Append(address[..at]);
            address = address[(at + 1)..];
            output.Append(StartsEntity(address) ? "&amp;" : "&");
        }

        output.Append(address);
    }

    private readonly record struct LineTraits(int BlockMarker, bool HasSeveralTildes, bool HasAtSign);
}
