using System.Text;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Reading;
using MimeKit;

namespace IngestProxy.Extraction.Formats.Mail;

/// <summary>
/// The sender, recipients and headers of an Outlook message ([MS-OXOMSG] 2.2), as they would be in its eml.
/// </summary>
internal static class OutlookEnvelope
{
    private const int To = 1,
        Cc = 2,
        KindMask = 0x0F;

    public static void Write(OutlookItem message, DocumentMetadata metadata)
    {
        if (!metadata.WantsMail && metadata.All is null)
        {
            return;
        }

        using var received = ParseHeaders(message.Text(OutlookTag.TransportHeaders));
        var mail = Summarize(message, received is null ? new MailSummary() : MailHeaders.Summarize(received));
        if (metadata.WantsMail)
        {
            metadata.Mail = mail;
        }

        if (metadata.All is not { } all)
        {
            return;
        }

        if (received is null)
        {
            List(mail, all);
        }
        else
        {
            MailHeaders.List(received.Headers, all);
        }

        all.Add("Thread-Topic", message.Text(OutlookTag.Topic));
    }

    // Exchange knows its own users by a path in its directory. Only the headers may then have their addresses.
    private static MailSummary Summarize(OutlookItem message, MailSummary headers)
    {
        var from = MailboxOf(message, OutlookTag.AuthorName, OutlookTag.AuthorSmtpAddress, OutlookTag.AuthorAddress);
        var sender = MailboxOf(message, OutlookTag.SenderName, OutlookTag.SenderSmtpAddress, OutlookTag.SenderAddress);
        if (from is (null, null) || (from.Address is null && from.Name == sender.Name))
        {
            from = sender;
        }

        return new MailSummary
        {
            From = from.Address is null ? headers.From ?? from : from,
            To = Recipients(message, To, headers.To),
            Cc = Recipients(message, Cc, headers.Cc),
            Subject = message.Text(OutlookTag.Subject) ?? headers.Subject,
            Sent = headers.Sent ?? message.Time(OutlookTag.SubmitTime),
            MessageId = message.Text(OutlookTag.MessageId) ?? headers.MessageId,
        };
    }

    private static IReadOnlyList<Mailbox> Recipients(OutlookItem message, int kind, IReadOnlyList<Mailbox> inHeaders)
    {
        var recipients = message
            .Recipients.Where(recipient => (recipient.Number(OutlookTag.RecipientType) & KindMask) == kind)
            .Select(recipient =>
                MailboxOf(recipient, OutlookTag.DisplayName, OutlookTag.SmtpAddress, OutlookTag.Address)
            )
            .Take(MailSummary.MaxRecipients + 1)
            .ToList();
        return inHeaders.Count > 0 && (recipients.Count == 0 || recipients.Exists(to => to.Address is null))
            ? inHeaders
            : recipients;
    }

    private static Mailbox MailboxOf(OutlookItem item, OutlookTag name, OutlookTag smtpAddress, OutlookTag address) =>
        Mailbox.Of(item.Text(name), item.Text(smtpAddress) ?? item.Text(address));

    private static MimeMessage? ParseHeaders(string? text)
    {
        // Exchange 2003 puts a line of its own first.
        const string Banner = "Microsoft Mail Internet Headers";
        if (text?.StartsWith(Banner, StringComparison.Ordinal) is true)
        {
            text = text[(text.IndexOf('\n') + 1)..];
        }

        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        try
        {
            return MimeMessage.Load(new MemoryStream(Encoding.UTF8.GetBytes($"{text.Trim()}\r\n\r\n")));
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static void List(MailSummary mail, PropertyList all)
    {
        all.Add("From", mail.From is { } from ? Spell([from]) : null);
        all.Add("Subject", mail.Subject);
        all.Add("Date", mail.Sent);
        all.Add("Message-ID", mail.MessageId);
        all.Add("To", Spell(mail.To));
        all.Add("Cc", Spell(mail.Cc));
    }

    private static string Spell(IEnumerable<Mailbox> mailboxes) =>
        string.Join(
            ", ",
            mailboxes.Select(mailbox =>
                mailbox is ({ } name, { } address) ? $"{name} <{address}>" : mailbox.Name ?? mailbox.Address
            )
        );
}
