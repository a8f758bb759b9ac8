using System.Text;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>
/// Recovers the page that Outlook has wrapped in RTF ([MS-OXRTFEX]), which alone has its headings and tables.
/// </summary>
internal static class EncapsulatedHtml
{
    // The mark is among the first control words. The limits bound memory; a longer page is read as RTF.
    private const int HeaderLength = 256,
        LongestPage = 8 << 20,
        DeepestGroup = 256;

    /// <returns>Null for RTF that wraps no page.</returns>
    public static string? Find(ReadOnlySpan<byte> file)
    {
        if (file[..Math.Min(file.Length, HeaderLength)].IndexOf("\\fromhtml1"u8) < 0)
        {
            return null;
        }

        var page = new RtfWriter(new TextSink(LongestPage));
        var fonts = new RtfFonts();
        var lexer = new RtfLexer(file);
        Stack<Group> outer = [];
        var group = default(Group);
        var isIgnorable = false;
        var skipsFallback = false;
        for (RtfToken token; (token = lexer.Next()) is not RtfToken.End; )
        {
            if (page.Text.IsFull || outer.Count > DeepestGroup)
            {
                return null;
            }

            var word = token is RtfToken.Control ? Encoding.ASCII.GetString(lexer.Value) : "";
            if (token is RtfToken.GroupStart)
            {
                outer.Push(group);
            }
            else if (token is RtfToken.GroupEnd)
            {
                outer.TryPop(out group);
            }
            else if (word is "htmltag")
            {
                group = new Group(IsRtfOnly: false, Font: null);
            }
            else if (isIgnorable || RtfWords.StartsData(word) || word is "pntext")
            {
                lexer.SkipGroup();
            }
            else if (word is "htmlrtf" or "fonttbl")
            {
                group.IsRtfOnly = lexer.Parameter != 0;
            }
            else if (word is "f")
            {
                group.Font = lexer.Parameter;
            }
            else if (!group.IsRtfOnly)
            {
                Write(ref lexer, token, word, skipsFallback, fonts[group.Font], page);
            }

            fonts.Read(word, lexer.Parameter, group.Font);
            isIgnorable = word is "*";
            skipsFallback = word is "u";
        }

        return page.Text.ToString();
    }

    private static void Write(
        ref RtfLexer lexer,
        RtfToken token,
        string word,
        bool skipsFallback,
        Encoding encoding,
        RtfWriter page
    )
    {
        if (token is RtfToken.Text)
        {
            page.Write(lexer.Value[(skipsFallback ? 1 : 0)..], encoding);
        }
        else if (token is RtfToken.Byte && !skipsFallback)
        {
            page.Write([(byte)lexer.Parameter!], encoding);
        }
        else if (word is "u")
        {
            page.Write((char)lexer.Parameter.GetValueOrDefault());
        }
        else if (RtfWords.CharacterOf(word) is { } character)
        {
            page.Write(character);
        }
    }

    private record struct Group(bool IsRtfOnly, int? Font);
}
