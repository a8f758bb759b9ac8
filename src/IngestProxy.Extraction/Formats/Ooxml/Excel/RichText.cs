using System.Buffers;
using System.Globalization;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>Reads the strings of cells and comments (18.4).</summary>
internal static class RichText
{
    private const int EscapeLength = 7;
    private const char SoftHyphen = '\u00AD';

    /// <summary>Joins the runs in the current element. Its phonetic reading follows after a space.</summary>
    /// <returns>The length of what stands before the first run that has a font of its own.</returns>
    public static int Read(PartReader xml, ArrayBufferWriter<char> text)
    {
        var start = text.WrittenCount;
        var firstRun = int.MaxValue;
        SymbolFont? font = null;
        for (int scope = xml.Enter(), readings = 0; xml.NextDescendant(scope); )
        {
            var before = text.WrittenCount;
            if (xml.Name == "t")
            {
                Unescape(xml.ReadValue(), text);
                font?.Map(text.Written()[before..]);
                font = null;
            }
            else if (xml.Name == "rFont")
            {
                font = SymbolFont.Named(xml.Peek("val"));
                firstRun = Math.Min(firstRun, before - start);
            }
            else if (xml.Name == "rPh" && readings++ == 0)
            {
                text.Append(" ");
            }
        }

        return firstRun;
    }

    /// <summary>Decodes <c>_x000D_</c> and its like (22.9.2.19), and drops soft hyphens.</summary>
    public static void Unescape(ReadOnlySpan<char> value, ArrayBufferWriter<char> text)
    {
        for (int next; (next = value.IndexOfAny('_', SoftHyphen)) >= 0; )
        {
            text.Append(value[..next]);
            value = value[next..];
            ushort code = 0;
            var escaped =
                value is ['_', 'x', _, _, _, _, '_', ..]
                && ushort.TryParse(value[2..6], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out code);
            var character = escaped ? (char)code : value[0];
            if (character != SoftHyphen)
            {
                text.Append([character]);
            }

            value = value[(escaped ? EscapeLength : 1)..];
        }

        text.Append(value);
    }
}
