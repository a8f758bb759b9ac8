using System.Text;
using System.Text.RegularExpressions;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Formats.Html;
using IngestProxy.Extraction.Formats.Text;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;
using MimeKit;

namespace IngestProxy.Extraction.Formats.ContentLines;

/// <summary>
/// Calendars (RFC 5545, vCalendar 1.0) and contacts (RFC 6350, vCard 2.1), which share their syntax. Each property
/// gives a
/// line with its name and its decoded value.
/// </summary>
internal sealed partial class ContentLinesExtractor : IFormatExtractor
{
    // A longer value is written as it is stored, and never held as a string.
    private const int LongestDecodedValue = 4 << 20;

    public static bool Reads(string type) =>
        type is TextTypes.Calendar or TextTypes.OldCalendar or TextTypes.Card or "text/vcard";

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var charset = Write(input.Bytes, declared: null, context);
        context.MediaType += "; charset=" + charset.Name;
    }

    /// <param name="file">The calendar or the contacts.</param>
    /// <param name="declared">What a mail says of their charset.</param>
    /// <param name="context">Where the text goes.</param>
    /// <returns>The charset that they are in.</returns>
    public static Charset Write(ReadOnlyMemory<byte> file, Charset? declared, ExtractionContext context)
    {
        using Spool narrowed = new(),
            unfolded = new();
        var stated = Charset.StatedIn(context.Request);
        var whole = CharsetDetector.Detect(file.Span, declared, stated);
        var narrow = whole.IsUnlikeAscii ? whole.ToUtf8(file, narrowed) : file[whole.MarkLength..];
        var lines = Unfolding.Unfold(narrow.Span, unfolded, context.Budget);

        // A fold inside a character makes UTF-8 look damaged, so it is looked for again.
        var isUtf8 =
            whole.IsUnlikeAscii
            || (!System.Text.Ascii.IsValid(lines.Span) && System.Text.Unicode.Utf8.IsValid(lines.Span));
        var charset = isUtf8 ? Charset.Of(Charset.Utf8) : whole with { MarkLength = 0 };
        if (context.Request.Fields.NeedsText)
        {
            WriteLines(lines, charset, context);
        }

        return whole.IsUnlikeAscii ? whole : charset;
    }

    private static void WriteLines(ReadOnlyMemory<byte> lines, Charset charset, ExtractionContext context)
    {
        var isOldVersion = false;
        var openComponents = 0;
        foreach (var range in lines.Span.Split((byte)'\n'))
        {
            if (context.Text.IsFull)
            {
                return;
            }

            context.Budget.ReportProgress();
            var bytes = lines[range];
            isOldVersion = Unfolding.StatesOldVersion(bytes.Span) ?? isOldVersion;
            if (ContentLine.Parse(bytes, charset.Encoding) is { } line)
            {
                openComponents += line.Name.ToUpperInvariant() switch
                {
                    "BEGIN" => 1,
                    "END" => -1,
                    _ => 0,
                };
                WriteProperty(line, charset, isOldVersion, context);
            }
            else if (!bytes.IsEmpty)
            {
                PlainTextExtractor.Write(bytes, charset, context);
            }
        }

        if (openComponents > 0 && !context.Text.IsFull)
        {
            context.Budget.NoteGap(Gaps.Damaged);
        }
    }

    private static void WriteProperty(ContentLine line, Charset charset, bool isOldVersion, ExtractionContext context)
    {
        // Without the space, Elasticsearch's standard tokenizer takes the name and the first word for one.
        context.Text.Append($"{line.Label}: ");
        if (line.IsBase64 || IsBase64Address(line.Value.Span))
        {
            WriteBinary(line, charset, context);
        }
        else if (line.Value.Length > LongestDecodedValue)
        {
            PlainTextExtractor.Write(line.Value, charset, context);
        }
        else
        {
            var text = Unescape(Decode(line, charset, context), isOldVersion);
            var isHtml = MarkupTypes.Html.Equals(line["FMTTYPE"], StringComparison.OrdinalIgnoreCase);
            if (isHtml)
            {
                HtmlExtractor.WriteBody(Encoding.UTF8.GetBytes(text), declared: null, context);
            }
            else
            {
                PlainParagraphs.Write(text.ReplaceLineEndings("\n"), context.Text);
            }
        }
    }

    // An attachment is a file. A photo, a logo, a sound or a key has no words.
    private static void WriteBinary(ContentLine line, Charset charset, ExtractionContext context)
    {
        var isText = line["CHARSET"] is not null && line.Value.Length <= LongestDecodedValue;
        if (isText)
        {
            context.Text.Append(Decode(line, charset, context));
        }

        context.Text.EndBlock();
        if (isText || !line.IsBase64 || !line.Name.Equals("ATTACH", StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        var name = line["FILENAME"] ?? line["X-FILENAME"] ?? line["X-APPLE-FILENAME"] ?? "attachment";
        context.ExtractOrList(name, () => new UnpackingStream(OpenValue(line), context.Budget));
    }

    private static bool IsBase64Address(ReadOnlySpan<byte> value) =>
        value.StartsWith("data:"u8) && value[..Math.Min(value.Length, 128)].IndexOf(";base64"u8) >= 0;

    private static string Decode(ContentLine line, Charset ofFile, ExtractionContext context)
    {
        var declared = Charset.FromLabel(line["CHARSET"]);
        var isEncoded = line.IsQuotedPrintable || line.IsBase64;
        if (declared is null && !isEncoded)
        {
            return ofFile.Encoding.GetString(line.Value.Span);
        }

        using var stored = OpenValue(line);
        using var decoded = new MemoryStream();
        stored.CopyTo(decoded);
        var bytes = decoded.ToArray();
        return CharsetDetector.Detect(bytes, declared, Charset.StatedIn(context.Request)).Encoding.GetString(bytes);
    }

    private static Stream OpenValue(ContentLine line)
    {
        var encoding =
            line.IsBase64 ? ContentEncoding.Base64
            : line.IsQuotedPrintable ? ContentEncoding.QuotedPrintable
            : ContentEncoding.Default;
        return new MimeContent(new MemoryReadStream(line.Value), encoding).Open();
    }

    // RFC 5545, 3.3.11. The old versions escape nothing but the semicolon.
    private static string Unescape(string value, bool isOldVersion) =>
        isOldVersion
            ? value.Replace(@"\;", ";", StringComparison.Ordinal)
            : Escape().Replace(value, escape => escape.ValueSpan[1] is 'n' or 'N' ? "\n" : escape.Value[1..]);

    [GeneratedRegex(@"\\[nN,;:""\\]")]
    private static partial Regex Escape();
}
