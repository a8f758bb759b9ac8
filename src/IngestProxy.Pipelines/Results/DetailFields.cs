using IngestProxy.Extraction;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Pipelines.Results;

/// <summary>Turns the details into named values. What has no value is left out, and so is an empty list.</summary>
internal static class DetailFields
{
    public static object? ValueOf(Field field, FileDetails details) =>
        field switch
        {
            Field.PageTexts => List(details.Pages, page => Members(("page", page.Page), ("content", page.Content))),
            Field.Mail => details.Mail is { } mail ? Of(mail) : null,
            Field.Embedded => List(details.Embedded, Of),
            Field.Passages => List(details.Passages, Of),
            _ => List(details.Properties, property => Members(("name", property.Name), ("value", property.Value))),
        };

    private static (string Name, object Value)[]? Of(EmbeddedFile file) =>
        Members(
            ("name", file.Name),
            ("content_type", file.ContentType),
            ("content", file.Content),
            ("error", file.Error)
        );

    private static (string Name, object Value)[]? Of(Passage passage) =>
        Members(
            ("text", passage.Text),
            ("headings", List(passage.Headings, heading => heading)),
            ("page", passage.Page),
            ("page_end", passage.PageEnd),
            ("file", passage.File)
        );

    private static (string Name, object Value)[]? Of(MailSummary mail) =>
        Members(
            ("from", mail.From is { } sender ? Of(sender) : null),
            ("to", List(mail.To, Of)),
            ("cc", List(mail.Cc, Of)),
            ("subject", mail.Subject),
            ("sent", mail.Sent is { } sent ? Dates.ToUtcText(sent) : null),
            ("message_id", mail.MessageId)
        );

    private static (string Name, object Value)[]? Of(Mailbox mailbox) =>
        Members(("name", mailbox.Name), ("address", mailbox.Address));

    private static (string Name, object Value)[]? Members(params (string Name, object? Value)[] members) =>
        members.Any(member => member.Value is not null)
            ? [.. members.Where(member => member.Value is not null).Select(member => (member.Name, member.Value!))]
            : null;

    private static List<object>? List<T>(IReadOnlyList<T> items, Func<T, object?> convert) =>
        items.Count > 0 ? [.. items.Select(convert).OfType<object>()] : null;
}
