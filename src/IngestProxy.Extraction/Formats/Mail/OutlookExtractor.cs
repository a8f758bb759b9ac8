using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Html;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Rtf;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;
using MimeKit.Tnef;

namespace IngestProxy.Extraction.Formats.Mail;

/// <summary>
/// An Outlook message ([MS-OXMSG]), laid out as Tika does. Only some twenty properties are needed, so they are read
/// straight from the compound file, without the whole object model that MsgReader would build.
/// </summary>
internal sealed class OutlookExtractor : IFormatExtractor
{
    public const string MediaType = "application/vnd.ms-outlook";

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var root = new CompoundFile(input, context.Budget);
        Write(new OutlookItem(root, context), context);
    }

    private static void Write(OutlookItem message, ExtractionContext context)
    {
        var subject = message.Text(OutlookTag.Subject);
        var sender = message.Text(OutlookTag.SenderName);
        var date = message.Time(OutlookTag.SubmitTime)
            ?? message.Time(OutlookTag.ModificationTime)
            ?? message.Time(OutlookTag.CreationTime);
        context.Metadata.Set(Field.Title, subject);
        context.Metadata.Set(Field.Author, sender);
        context.Metadata.Set(Field.Description, message.Text(OutlookTag.Topic));
        context.Metadata.SetDate(Field.Date, date);
        context.Metadata.SetDate(Field.Modified, date);
        OutlookEnvelope.Write(message, context.Metadata);
        if (!context.Request.Fields.NeedsText)
        {
            return;
        }

        var text = context.Text;
        var addresses = message.Recipients.Select(to => to.Text(OutlookTag.SmtpAddress) ?? to.Text(OutlookTag.Address));
        text.MarkSectionHeading();
        text.AppendBlock(subject);
        text.MarkBlockEnd();
        WriteHeader("From", sender, text);
        WriteHeader("To", message.Text(OutlookTag.DisplayTo), text);
        WriteHeader("Cc", message.Text(OutlookTag.DisplayCc), text);
        WriteHeader("Bcc", message.Text(OutlookTag.DisplayBcc), text);
        WriteHeader("Recipients", string.Join("; ", addresses.OfType<string>()), text);
        text.EndBlock();
        WriteBody(message, context);
        foreach (var attachment in message.Children("__attach_version1.0_").TakeWhile(_ => !text.IsFull))
        {
            WriteAttachment(attachment, context);
        }
    }

    private static void WriteHeader(string label, string? value, TextSink text)
    {
        if (string.IsNullOrEmpty(value))
        {
            return;
        }

        text.AppendPlainOnlyLine($"\t{label}\n\t{value}");
        text.MarkBlock($"{label}: {value}");
    }

    // The body may be there in three forms. The first that has any text is read.
    private static void WriteBody(OutlookItem message, ExtractionContext context)
    {
        var start = context.Text.Length;
        WriteHtml(message, context);

        if (context.Text.IsBlankFrom(start) && message.Bytes(OutlookTag.CompressedRtf) is { IsEmpty: false } packed)
        {
            WriteRtf(packed, context);
        }

        if (context.Text.IsBlankFrom(start))
        {
            PlainBody.Write(message.Text(OutlookTag.Body), context.Text);
        }
    }

    // A page has a charset of its own, which need not be that of the message's other strings.
    private static void WriteHtml(OutlookItem message, ExtractionContext context)
    {
        if (message.Bytes(OutlookTag.Html) is { IsEmpty: false } binary)
        {
            HtmlExtractor.WriteBody(binary, message.InternetCharset, context);
        }
        else if (message.Undecoded(OutlookTag.Html) is { IsEmpty: false } narrow)
        {
            HtmlExtractor.WriteBody(narrow, message.DeclaredCharset, context);
        }
        else if (message.Text(OutlookTag.Html) is { } wide)
        {
            HtmlExtractor.WriteBody(Encoding.UTF8.GetBytes(wide), declared: null, context);
        }
    }

    private static void WriteRtf(ReadOnlyMemory<byte> packed, ExtractionContext context)
    {
        ReadOnlyMemory<byte> rtf;
        try
        {
            rtf = new RtfCompressedToRtf()
                .Flush(packed.ToArray(), 0, packed.Length, out var index, out var length)
                .AsMemory(index, length);
        }
        catch (Exception fault) when (LibraryCall.IsRefusal(fault))
        {
            context.Budget.NoteGap(Gaps.Damaged);
            return;
        }

        context.Budget.CountInflated(rtf.Length);
        RtfExtractor.WriteBody(rtf.Span, context);
    }

    private static void WriteAttachment(OutlookItem attachment, ExtractionContext context)
    {
        var name = attachment.Text(OutlookTag.FileName) ?? attachment.Text(OutlookTag.ShortFileName);
        var label = attachment.Text(OutlookTag.DisplayName) ?? name;
        var storage = attachment.Attached;
        var message = storage is not null && OutlookItem.IsMessage(storage) ? new OutlookItem(storage, context) : null;

        // Tika writes both the label and the file's name. An attached message has the name that Outlook would save it
        // under.
        var savedAs = message is not null && label is not null ? label + ".msg" : name;
        context.Text.AppendPlainOnlyLine(label);
        context.Text.AppendPlainOnlyLine(savedAs);
        if (message is not null && !context.Follows(name))
        {
            context.ListUnread(savedAs, MediaType);
        }
        else if (!context.Follows(name))
        {
            ListUnread(attachment, name, context);
        }
        else if (message is not null)
        {
            context.ExtractEmbedded(savedAs, MediaType, inner => Write(message, inner));
        }
        else if (storage is not null)
        {
            EmbeddedObjects.Write(storage, "object", context);
        }
        else
        {
            WriteFile(attachment, name, label, context);
        }
    }

    // A body refers to the pictures that it shows by their content ids.
    private static void ListUnread(OutlookItem attachment, string? name, ExtractionContext context) =>
        context.ListUnread(
            name,
            () => new MemoryReadStream(attachment.Bytes(OutlookTag.AttachedData)),
            isDecoration: attachment.Text(OutlookTag.ContentId) is not null
        );

    // [MS-OXOSMIME] 2.1.3.1: a signed message keeps its MIME body as its one attachment.
    private static void WriteFile(OutlookItem attachment, string? name, string? label, ExtractionContext context)
    {
        var bytes = attachment.Bytes(OutlookTag.AttachedData);
        if (attachment.Text(OutlookTag.MimeType) is "multipart/signed")
        {
            SignedContent.WriteBody(bytes, name, context);
        }
        else
        {
            context.ExtractEmbedded(new DocumentInput(bytes, name), label);
        }
    }
}
