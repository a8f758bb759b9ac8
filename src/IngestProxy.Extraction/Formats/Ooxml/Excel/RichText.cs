using System.Buffers;
using System.Globalization;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>Reads the strings of cells and comments (18.4).</summary>
internal static class RichText
{
    private const int EscapeLength = 7;
    private const char SoftHyphen = '\u00AD';

    /// <summary>Joins the runs in the current element. Its phonetic reading follows after a space.</summary>
    public static void Read(PartReader xml, ArrayBufferWriter<char> text)
    {
        for (int scope = xml.Enter(), readings = 0; xml.NextDescendant(scope);)
        {
            if (xml.Name == "t") Unescape(xml.ReadValue(), text);
            else if (xml.Name == "rPh" && readings++ == 0) text.Append(" ");
        }
    }

    /// <summary>Decodes <c>_x000D_</c> and its like (22.9.2.19), and drops soft hyphens.</summary>
    public static void Unescape(ReadOnlySpan<char> value, ArrayBufferWriter<char> text)
    {
        for (int next; (next = value.IndexOfAny('_', SoftHyphen)) >= 0;)
        {
            text.Append(value[..next]);
            value = value[next..];
            ushort code = 0;
            var escaped = value is ['_', 'x', _, _, _, _, '_', ..]
                && ushort.TryParse(value[2..6], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out code);
            var character = escaped ? (char)code : value[0];
            if (character != SoftHyphen) text.Append([character]);
            value = value[(escaped ? EscapeLength : 1)..];
        }

        text.Append(value);
    }
}
