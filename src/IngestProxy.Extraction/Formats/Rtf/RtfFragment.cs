using System.Text;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>Reads the little that matters in a group which the parser passes over.</summary>
internal static class RtfFragment
{
    private const int LongestText = 4096;

    /// <summary>The text up to the end of the group in which the bytes start.</summary>
    public static string TextOf(ReadOnlySpan<byte> bytes, RtfFonts fonts)
    {
        var writer = new RtfWriter(new TextSink(LongestText));
        var lexer = new RtfLexer(bytes);
        var depth = 0;
        var skipsFallback = false;
        var font = (int?)null;
        for (RtfToken token; depth >= 0 && !writer.Text.IsFull && (token = lexer.Next()) is not RtfToken.End; )
        {
            var word = token is RtfToken.Control ? Encoding.ASCII.GetString(lexer.Value) : "";
            if (token is RtfToken.GroupStart)
            {
                depth++;
            }
            else if (token is RtfToken.GroupEnd)
            {
                depth--;
            }
            else if (token is RtfToken.Text)
            {
                writer.Write(lexer.Value[(skipsFallback ? 1 : 0)..], fonts[font]);
            }
            else if (token is RtfToken.Byte && !skipsFallback)
            {
                writer.Write([(byte)lexer.Parameter!], fonts[font]);
            }
            else if (word is "*")
            {
                lexer.SkipGroup();
            }
            else if (word is "f")
            {
                font = lexer.Parameter;
            }
            else if (word is "u")
            {
                writer.Write((char)lexer.Parameter.GetValueOrDefault());
            }
            else if (RtfWords.CharacterOf(word) is { } character)
            {
                writer.Write(character);
            }

            skipsFallback = word is "u";
        }

        return writer.Text.ToString();
    }

    /// <summary>The parameter of the first control word of a name.</summary>
    public static int? ParameterOf(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> name)
    {
        var lexer = new RtfLexer(bytes);
        for (RtfToken token; (token = lexer.Next()) is not RtfToken.End; )
        {
            if (token is RtfToken.Control && lexer.Value.SequenceEqual(name))
            {
                return lexer.Parameter ?? 1;
            }
        }

        return null;
    }

    /// <summary>The alternative text among the properties of a picture or a shape.</summary>
    public static string? DescriptionIn(ReadOnlySpan<byte> bytes, RtfFonts fonts)
    {
        // The properties come before the picture's data.
        const int LongestProperties = 16 << 10;
        bytes = bytes[..Math.Min(bytes.Length, LongestProperties)];
        if (bytes.IndexOf("wzDescription}"u8) is not (>= 0 and var name))
        {
            return null;
        }

        return bytes[name..].IndexOf("\\sv"u8) is >= 0 and var value ? TextOf(bytes[(name + value)..], fonts) : null;
    }

    /// <summary>
    /// Reports the state of a check box or the choice of a list ("Form Fields" in the specification).
    /// </summary>
    public static void MarkFormField(ReadOnlySpan<byte> field, RtfFonts fonts, TextSink text)
    {
        const int CheckBox = 1,
            DropDown = 2,
            Unchanged = 25;
        var type = ParameterOf(field, "fftype"u8);
        var result = ParameterOf(field, "ffres"u8) is int set and not Unchanged
            ? set
            : ParameterOf(field, "ffdefres"u8) ?? 0;
        if (type == CheckBox)
        {
            text.MarkCheckBox(result == 1);
        }

        for (var index = 0; type == DropDown && field.IndexOf("\\ffl "u8) is >= 0 and var entry; index++)
        {
            if (index == result)
            {
                text.MarkText(TextOf(field[entry..], fonts));
            }

            field = field[(entry + 1)..];
        }
    }

    /// <summary>Reads the paragraph styles of a style sheet.</summary>
    public static void ReadStyles(ReadOnlySpan<byte> sheet, RtfFonts fonts, StyleSheet styles)
    {
        var lexer = new RtfLexer(sheet);
        for (RtfToken token; (token = lexer.Next()) is not RtfToken.End; )
        {
            if (token is not RtfToken.GroupStart)
            {
                continue;
            }

            var rest = lexer.Rest;
            lexer.SkipGroup();
            var style = rest[..^lexer.Rest.Length];
            if (style.StartsWith("\\*"u8) || ParameterOf(style, "s"u8) is not { } id)
            {
                continue;
            }

            var own = new ParagraphStyle
            {
                HeadingLevel = ParameterOf(style, "outlinelevel"u8) is { } level
                    ? ParagraphStyle.LevelOfOutline(level)
                    : null,
            };
            var basedOn = ParameterOf(style, "sbasedon"u8);
            styles.Add($"{id}", TextOf(style, fonts), basedOn is null ? null : $"{basedOn}", own);
        }
    }
}
