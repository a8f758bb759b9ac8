using IngestProxy.Extraction.Details;
using MimeKit;
using MimeKit.Utils;

namespace IngestProxy.Extraction.Formats.Mail;

/// <summary>What the headers of RFC 5322 say. Outlook keeps them too, for a mail that has come over the Internet.</summary>
internal static class MailHeaders
{
    public static MailSummary Summarize(MimeMessage message) => new()
    {
        From = Mailboxes(message.From, message.Headers[HeaderId.From]).FirstOrDefault(),
        To = [.. Mailboxes(message.To, message.Headers[HeaderId.To])],
        Cc = [.. Mailboxes(message.Cc, message.Headers[HeaderId.Cc])],
        Subject = message.Subject,
        Sent = DateOf(message.Headers),
        MessageId = message.MessageId ?? message.Headers[HeaderId.MessageId],
    };

    public static DateTimeOffset? DateOf(HeaderList headers) =>
        headers[HeaderId.Date] is { } sent && DateUtils.TryParse(sent, out var date) ? date : null;

    public static void List(IEnumerable<Header> headers, PropertyList? all)
    {
        if (all is null) return;
        foreach (var header in headers.TakeWhile(_ => !all.IsFull)) all.Add(header.Field, header.Value);
    }

    // A group stands for its members. One more than can be kept shows that the list was cut.
    private static IEnumerable<Mailbox> Mailboxes(InternetAddressList parsed, string? header) => parsed.Count == 0 && header is not null
        ? [Mailbox.Of(header, null)]
        : parsed.Mailboxes.Select(mailbox => Mailbox.Of(mailbox.Name, mailbox.Address)).Take(MailSummary.MostRecipients + 1);
}
