using System.Text;
using IngestProxy.Extraction.Details;
using MimeKit;
using MimeKit.Utils;

namespace IngestProxy.Extraction.Formats.Mail;

/// <summary>
/// What the headers of RFC 5322 say. Outlook keeps them too, for a mail that has come over the Internet.
/// </summary>
internal static class MailHeaders
{
    public static MailSummary Summarize(MimeMessage message) =>
        new()
        {
            From = Mailboxes(message.From, message.Headers, HeaderId.From).FirstOrDefault(),
            To = [.. Mailboxes(message.To, message.Headers, HeaderId.To)],
            Cc = [.. Mailboxes(message.Cc, message.Headers, HeaderId.Cc)],
            Subject = message.Subject,
            Sent = DateOf(message.Headers),
            MessageId = message.MessageId ?? message.Headers[HeaderId.MessageId],
        };

    public static DateTimeOffset? DateOf(HeaderList headers) =>
        headers[HeaderId.Date] is { } sent && DateUtils.TryParse(sent, out var date) ? date : null;

    public static void List(IEnumerable<Header> headers, PropertyList? all)
    {
        if (all is null)
        {
            return;
        }

        foreach (var header in headers.TakeWhile(_ => !all.IsFull))
        {
            all.Add(header.Field, header.Value);
        }
    }

    // One more than can be kept shows that the list was cut.
    private static IEnumerable<Mailbox> Mailboxes(InternetAddressList parsed, HeaderList headers, HeaderId id)
    {
        var lines = headers.Where(header => header.Id == id).ToList();
        var isWhole =
            parsed.Count > 0 && !lines.Exists(line => AtSemicolons(Encoding.Latin1.GetString(line.RawValue)).Count > 1);
        var mailboxes = isWhole
            ? MembersOf(parsed)
            : lines.SelectMany(line => AtSemicolons(line.Value)).SelectMany(Salvage);
        return mailboxes.Take(MailSummary.MaxRecipients + 1);
    }

    // A group stands for its members. A domain is spelled in ASCII, as Outlook stores it.
    private static IEnumerable<Mailbox> MembersOf(InternetAddressList list) =>
        list.Mailboxes.Select(mailbox => Mailbox.Of(mailbox.Name, mailbox.GetAddress(idnEncode: true)));

    private static IEnumerable<Mailbox> Salvage(string entry) =>
        InternetAddressList.TryParse(entry, out var list) ? MembersOf(list) : [Mailbox.Of(entry, null)];

    // Outlook's exports put semicolons between people, and the library stops at the first. One that ends a group parts
    // nothing.
    private static List<string> AtSemicolons(string header)
    {
        List<string> entries = [];
        var start = 0;
        var isInGroup = false;
        char? closing = null;
        for (var at = 0; at < header.Length; at++)
        {
            var next = header[at];
            if (next == '\\')
            {
                at++;
            }
            else if (closing is not null)
            {
                closing = next == closing ? null : closing;
            }
            else if (next is '"' or '(')
            {
                closing = next == '(' ? ')' : '"';
            }
            else if (next == ':')
            {
                isInGroup = true;
            }
            else if (next == ';' && isInGroup)
            {
                isInGroup = false;
            }
            else if (next == ';')
            {
                EndEntry(at);
            }
        }

        EndEntry(header.Length);
        return entries;

        void EndEntry(int end)
        {
            if (!header.AsSpan(start..end).IsWhiteSpace())
            {
                entries.Add(header[start..end]);
            }

            start = end + 1;
        }
    }
}
