using System.Buffers;
using System.Text;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Formats.Text;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Reading;
using MimeKit;

namespace IngestProxy.Extraction.Formats.Mail;

/// <summary>
/// A mail or news article (RFC 5322), a mailbox of them (RFC 4155), one that Apple Mail keeps, or a page saved as one.
/// </summary>
internal sealed class MailExtractor : IFormatExtractor
{
    private const string Mailbox = "application/mbox",
        AppleMail = "message/x-emlx";

    public static bool Reads(string type) =>
        type is "message/rfc822" or "message/news" or "multipart/related" or Mailbox or AppleMail;

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var charset = CharsetDetector.Detect(input.Bytes.Span, stated: Charset.StatedIn(context.Request));
        using var spool = new Spool();
        var source = AsTransmitted(input.Bytes, charset, spool);
        var isMailbox = context.MediaType is Mailbox;
        if (context.MediaType is AppleMail)
        {
            source = WithoutAppleFrame(source, context.Budget);
        }

        var anyRead = false;
        do
        {
            var message = isMailbox ? TakeMessage(ref source) : source;
            anyRead |= TryWrite(message, context, charset.IsUnlikeAscii ? Charset.Of(Charset.Utf8) : charset);
        } while (isMailbox && !source.IsEmpty && !context.Text.IsFull && context.Request.Fields.NeedsText);

        // Elasticsearch reads every mail as plain text, and so names a charset.
        if (anyRead)
        {
            context.MediaType += "; charset=" + charset.Name;
        }
        else
        {
            new PlainTextExtractor().Extract(input, context);
        }
    }

    private static bool TryWrite(ReadOnlyMemory<byte> source, ExtractionContext context, Charset charset)
    {
        var options = ParserOptions.Default.Clone();
        options.CharsetEncoding = charset.Encoding; // For headers with bytes above ASCII that are not UTF-8.
        using var spool = new Spool();
        using var stream = new MemoryReadStream(UnfoldedIfHuge(source, spool));
        MimeMessage message;
        try
        {
            message = MimeMessage.Load(options, stream, persistent: true);
        }
        catch (FormatException)
        {
            return false;
        }

        using (message)
        {
            new MessageWriter(context).Write(message);
            if (!context.Text.IsFull && IsCutOff(message, source.Span))
            {
                context.Budget.NoteGap(Gaps.Damaged);
            }
        }

        return true;
    }

    // RFC 2046, 5.1.1: a line with the boundary and two hyphens follows the last part.
    private static bool IsCutOff(MimeMessage message, ReadOnlySpan<byte> source) =>
        message.Body is Multipart { Count: > 0, Boundary: { } boundary }
        && source.LastIndexOf(Encoding.UTF8.GetBytes($"--{boundary}--")) < 0;

    // The library copies all that it has of a header for each further line, and takes minutes over 100,000 recipients.
    private static ReadOnlyMemory<byte> UnfoldedIfHuge(ReadOnlyMemory<byte> mail, Spool spool)
    {
        const int UsualHeaders = 256 << 10;
        var rest = mail.Span;
        if (
            rest.Length <= UsualHeaders
            || rest[..UsualHeaders].IndexOf("\n\r\n"u8) >= 0
            || rest[..UsualHeaders].IndexOf("\n\n"u8) >= 0
        )
        {
            return mail;
        }

        while (
            rest is not ([(byte)'\n', ..] or [(byte)'\r', (byte)'\n', ..])
            && rest.IndexOf((byte)'\n') + 1 is > 0 and var next
        )
        {
            spool.Write(rest[next..] is [(byte)' ' or (byte)'\t', ..] ? rest[..next].TrimEnd("\r\n"u8) : rest[..next]);
            rest = rest[next..];
        }

        spool.Write(rest);
        return spool.Complete();
    }

    // An editor may have saved the file with a mark, in UTF-16, or with the line ends of the old Mac OS.
    private static ReadOnlyMemory<byte> AsTransmitted(ReadOnlyMemory<byte> file, Charset charset, Spool spool)
    {
        file = charset.IsUnlikeAscii ? charset.ToUtf8(file, spool) : file[charset.MarkLength..];

        file = file.TrimStart(" \t\r\n"u8);
        if (file.Span.Contains((byte)'\n'))
        {
            return file;
        }

        var copy = file.ToArray();
        copy.AsSpan().Replace((byte)'\r', (byte)'\n');
        return copy;
    }

    // A line with the mail's length comes first, and a property list last.
    private static ReadOnlyMemory<byte> WithoutAppleFrame(ReadOnlyMemory<byte> file, ExtractionBudget budget)
    {
        var start = file.Span.IndexOf((byte)'\n') + 1;
        var mail = file[start..];
        if (!int.TryParse(file.Span[..start], out var length) || length < 0)
        {
            return mail;
        }

        if (length > mail.Length)
        {
            budget.NoteGap(Gaps.Damaged);
        }

        return mail[..Math.Min(length, mail.Length)];
    }

    // Not all writers escape a line of the body that starts with "From ", so only one with a header after it starts a
    // mail.
    private static ReadOnlyMemory<byte> TakeMessage(ref ReadOnlyMemory<byte> mailbox)
    {
        var whole = mailbox;
        var end = 0;
        for (int gap; (gap = whole.Span[end..].IndexOf("\nFrom "u8)) >= 0; )
        {
            end += gap + 1;
            var line = whole.Span[end..];
            var next = line[(line.IndexOf((byte)'\n') + 1)..];
            if (next.IndexOfAny(": \r\n"u8) is not (> 0 and var colon) || next[colon] != ':')
            {
                continue;
            }

            mailbox = whole[end..];
            return whole[..end];
        }

        mailbox = default;
        return whole;
    }
}
