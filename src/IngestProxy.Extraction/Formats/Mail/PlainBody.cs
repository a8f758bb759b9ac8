using System.Text;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Formats.ContentLines;
using IngestProxy.Extraction.Formats.Text;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;
using MimeKit;
using MimeKit.Text;

namespace IngestProxy.Extraction.Formats.Mail;

/// <summary>A part of a mail that is plain text.</summary>
internal static class PlainBody
{
    public static void Write(ReadOnlyMemory<byte> bytes, Charset? declared, MimePart part, ExtractionContext context)
    {
        var type = part.ContentType;
        var charset =
            declared is { IsUnlikeAscii: true }
            && bytes.Span.Contains((byte)0)
            && UnicodeAndEbcdicDetector.Detect(bytes.Span) is null
                ? declared
                : CharsetDetector.Detect(bytes.Span, declared, Charset.StatedIn(context.Request));
        if (Says(type.Charset, "utf-7"))
        {
            Write(Utf7(bytes.Span), context.Text);
        }
        else if (ContentLinesExtractor.Reads(type.MimeType.ToLowerInvariant()))
        {
            ContentLinesExtractor.Write(bytes, declared, context);
        }
        else if (Says(type.Format, "flowed") && Says(type.Parameters["delsp"], "yes"))
        {
            // RFC 3676, 4.2: such lines may be broken inside a word.
            var flowed = charset.Encoding.GetString(bytes.Span[charset.MarkLength..]);
            Write(new FlowedToText { DeleteSpace = true }.Convert(flowed), context.Text);
        }
        else
        {
            // A body is prose unless it is declared as something else.
            var declaredType = type.IsMimeType("text", "plain") ? null : type.MimeType.ToLowerInvariant();
            PlainTextExtractor.Write(bytes, charset, context, FileNames.TextType(part.FileName) ?? declaredType);
        }
    }

    public static void Write(string? body, TextSink text)
    {
        if (!string.IsNullOrEmpty(body))
        {
            PlainParagraphs.Write(body, text);
        }
    }

    private static bool Says(string? parameter, string value) =>
        parameter?.EndsWith(value, StringComparison.OrdinalIgnoreCase) is true;

    // Exchange writes its reports in UTF-7. It is only read here, and the result is never markup.
#pragma warning disable SYSLIB0001
    private static string Utf7(ReadOnlySpan<byte> bytes) => Encoding.UTF7.GetString(bytes);
#pragma warning restore SYSLIB0001
}
