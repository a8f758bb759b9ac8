using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>
/// Writes the text of a page, from either reader. Both put U+FFFE or U+0002 for a hyphen and the end of the line after it, and CR LF for
/// any other end of a line.
/// </summary>
internal static class PdfLines
{
    private const string Marks = "\r\uFFFE\u0002\0";

    public static void Write(ReadOnlySpan<char> text, TextSink sink)
    {
        for (int at; (at = text.IndexOfAny(Marks)) >= 0; text = text[(at + 1)..])
        {
            sink.Append(text[..at]);
            if (text[at] is '\uFFFE' or '\u0002') sink.Append("-\n");
            else if (IsInColumn(text, at)) at++;
            else if (text[at..] is ['\r', not '\n', ..]) sink.Append(' ');
        }

        sink.Append(text);
        sink.Append("\n\n");
    }

    // Vertical text that is set a character at a time comes as a line for each.
    private static bool IsInColumn(ReadOnlySpan<char> text, int lineEnd)
    {
        var endsLoneCharacter = text[..lineEnd] is [_] or ['\n', _];
        if (!endsLoneCharacter || !IsSetVertically(text[lineEnd - 1])) return false;
        var startsLoneCharacter = text[lineEnd..] is ['\r', '\n', _] or ['\r', '\n', _, '\r', ..];
        return startsLoneCharacter && IsSetVertically(text[lineEnd + 2]);
    }

    private static bool IsSetVertically(char character) =>
        character is (>= '\u3001' and <= '\uD7A3') or (>= '\uFE10' and <= '\uFE4F') or (>= '\uFF01' and <= '\uFF60');
}
