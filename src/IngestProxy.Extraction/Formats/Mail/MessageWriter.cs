using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Formats.Html;
using IngestProxy.Extraction.Formats.Rtf;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;
using MimeKit;
using MimeKit.Cryptography;

namespace IngestProxy.Extraction.Formats.Mail;

/// <summary>
/// Writes a MIME message: the headers that a reader sees, the body, and the attachments. Elasticsearch finds a mail by
/// its other headers too, so those follow, where they crowd nothing out.
/// </summary>
internal sealed class MessageWriter(ExtractionContext context)
{
    // Recursion is bounded by the parser, which nests parts no deeper than ParserOptions.MaxMimeDepth.
    public void Write(MimeMessage message, bool withOtherHeaders = true)
    {
        var metadata = context.Metadata;
        metadata.Set(Field.Title, message.Subject);
        metadata.Set(Field.Author, message.From.Count > 0 ? NameOf(message.From[0]) : message.Headers[HeaderId.From]);
        metadata.SetDate(Field.Date, MailHeaders.DateOf(message.Headers));

        // A mailbox has the properties of its first mail.
        if (metadata.WantsMail)
        {
            metadata.Mail ??= MailHeaders.Summarize(message);
        }

        if (metadata.All is { Items: [] })
        {
            MailHeaders.List(message.Headers.Concat(message.Body?.Headers ?? []), metadata.All);
        }

        if (!context.Request.Fields.NeedsText)
        {
            return;
        }

        context.Text.MarkSectionHeading();
        context.Text.MarkBlock(message.Subject);
        WriteHeaders(message.Headers.Where(IsShown));
        context.Text.EndBlock();
        if (message.Body is { } body)
        {
            Write(body);
        }

        if (!withOtherHeaders)
        {
            return;
        }

        context.Text.MarkPlainOnlyStart();
        WriteHeaders(message.Headers.Where(header => !IsShown(header)).Concat(message.Body?.Headers ?? []));
        context.Text.MarkPlainOnlyEnd();
    }

    private static string NameOf(InternetAddress sender) =>
        sender is MailboxAddress { Name: null or "" } mailbox ? mailbox.Address : sender.Name ?? "";

    private static string LineOf(Header header) =>
        CharsetDetector.Detect(header.RawField).Encoding.GetString(header.RawField).TrimEnd();

    private static bool IsShown(Header header) =>
        header.Id is HeaderId.Subject or HeaderId.From or HeaderId.To or HeaderId.Cc or HeaderId.Bcc or HeaderId.Date;

    private void WriteHeaders(IEnumerable<Header> headers)
    {
        foreach (var header in headers.TakeWhile(_ => !context.Text.IsFull))
        {
            // A line that is no header, as in a memo without a blank line before its text, comes as a name without a
            // value.
            var line = header.Value.Length > 0 ? $"{header.Field}: {header.Value}" : null;
            if (header.Id is HeaderId.Subject)
            {
                context.Text.AppendPlainOnlyLine(line);
            }
            else if (line is not null)
            {
                context.Text.AppendBlock(line);
            }
            else if (header.Id is HeaderId.Unknown)
            {
                context.Text.AppendBlock(LineOf(header));
            }
        }
    }

    private void Write(MimeEntity entity)
    {
        if (context.Text.IsFull)
        {
            return;
        }

        context.Budget.ReportProgress();
        switch (entity)
        {
            case MultipartAlternative { Count: > 0 } alternatives:
                WriteOneOf(alternatives);
                break;
            case Multipart { Count: 0 } broken: // Its boundary never comes, so all of it is preamble.
                if (broken.Preamble is { Length: > 0 } preamble)
                {
                    PlainParagraphs.Write(preamble, context.Text);
                }

                break;
            case Multipart parts:
                if (parts.ContentType.IsMimeType("multipart", "encrypted"))
                {
                    context.Budget.NoteGap(Gaps.Locked);
                }

                foreach (var part in parts)
                {
                    Write(part);
                }

                break;
            case MessagePart { Message: { } attached }:
                WriteAttached(attached, entity.ContentDisposition?.FileName ?? entity.ContentType.Name);
                break;
            case MimePart { Content: not null } part:
                WriteLeaf(part);
                break;
        }
    }

    // RFC 2046, 5.1.4: the last is the most faithful. An invitation's calendar only sums up the text beside it.
    private void WriteOneOf(Multipart alternatives)
    {
        var start = context.Text.Length;
        foreach (var part in alternatives.Reverse().OrderBy(part => part.ContentType.IsMimeType("text", "calendar")))
        {
            if (part is MimePart { FileName: not null } || context.Text.IsBlankFrom(start))
            {
                Write(part);
            }
            else
            {
                ListFiles(part);
            }
        }
    }

    // The text of an alternative that is passed over has been written, but its files are still the mail's.
    private void ListFiles(MimeEntity entity)
    {
        if (!context.ListsEmbedded)
        {
            return;
        }

        if (entity is Multipart parts)
        {
            foreach (var part in parts)
            {
                ListFiles(part);
            }
        }
        else if (
            entity is MimePart { Content: not null } part
            && (part is not TextPart || part.IsAttachment || part.FileName is not null)
        )
        {
            context.ListUnread(part.FileName, () => Open(part));
        }
    }

    private void WriteAttached(MimeMessage message, string? name)
    {
        const string Type = "message/rfc822";
        if (!context.FollowsEmbedded)
        {
            context.ListUnread(name, Type);
        }
        else
        {
            context.ExtractEmbedded(name, Type, inner =>
                new MessageWriter(inner).Write(message, withOtherHeaders: false)
            );
        }
    }

    private void WriteLeaf(MimePart part)
    {
        var name = part.FileName;
        context.Text.AppendPlainOnlyLine(name);
        var isText = part is TextPart or MessageDeliveryStatus;
        var isBody = isText && name is null && !part.IsAttachment;
        if (!isBody && (!context.Follows(name) || (part.ContentType.IsMimeType("image", "*") && !context.UsesOcr)))
        {
            context.ListUnread(name, () => Open(part), isDecoration: part.ContentId is not null && !part.IsAttachment);
            return;
        }

        using var content = Open(part);
        var isDeclaredText = isText && (name is null || (part.ContentType.Charset is not null && IsNamedAsText(name)));
        if (!isDeclaredText && part is not ApplicationPkcs7Mime)
        {
            context.ExtractEmbedded(content, name);
            return;
        }

        using var spool = new Spool();
        var bytes = spool.Fill(content);
        if (part is ApplicationPkcs7Mime)
        {
            SignedContent.Write(bytes, name, context);
        }
        else if (isBody)
        {
            WriteText(part, bytes, context);
        }
        else
        {
            context.ExtractEmbedded(new DocumentInput(bytes, name), inner => WriteText(part, bytes, inner));
        }
    }

    private UnpackingStream Open(MimePart part) => new(part.Content!.Open(), context.Budget);

    // In the charset that the mail declares for it.
    private static void WriteText(MimePart part, ReadOnlyMemory<byte> bytes, ExtractionContext target)
    {
        var declared = Charset.FromLabel(part.ContentType.Charset);
        if (part is TextPart { IsHtml: true })
        {
            HtmlExtractor.WriteBody(bytes, declared, target);
        }
        else if (part is TextPart { IsRichText: true })
        {
            RtfExtractor.WriteBody(bytes.Span, target);
        }
        else
        {
            PlainBody.Write(bytes, declared, part, target);
        }
    }

    // Mailers call any file text/plain that they do not know.
    private static bool IsNamedAsText(string? name) =>
        FileNames.TextType(name)
            is "text/plain"
                or "text/csv"
                or MarkupTypes.Html
                or TextTypes.Calendar
                or TextTypes.Card;
}
