using IngestProxy.Extraction.Details;

namespace IngestProxy.Extraction.Workers;

/// <summary>How <see cref="FileDetails"/>, lists and absent strings are laid out in a frame.</summary>
internal static class DetailFrames
{
    public static void Write(this BinaryWriter writer, FileDetails details)
    {
        writer.WriteList(details.Pages, page =>
        {
            writer.Write(page.Page);
            writer.Write(page.Content);
        });
        writer.WriteList(details.Embedded, file => writer.WriteTexts(file.Name, file.ContentType, file.Content, file.Error));
        writer.WriteList(details.Properties, property => writer.WriteTexts(property.Name, property.Value));
        writer.WriteOptional(details.Mail, mail =>
        {
            writer.WriteOptional(mail.From, writer.Write);
            writer.WriteList(mail.To, writer.Write);
            writer.WriteList(mail.Cc, writer.Write);
            writer.WriteTexts(mail.Subject, mail.MessageId);
            writer.Write(mail.Sent?.UtcTicks ?? -1);
        });
    }

    public static FileDetails ReadDetails(this BinaryReader reader) => new()
    {
        Pages = reader.ReadList(() => new PageText(reader.ReadInt32(), reader.ReadString())),
        Embedded = reader.ReadList(() => new EmbeddedFile(reader.ReadText(), reader.ReadText(), reader.ReadText(), reader.ReadText())),
        Properties = reader.ReadList(() => new FileProperty(reader.ReadString(), reader.ReadString())),
        Mail = reader.ReadBoolean() ? reader.ReadMail() : null,
    };

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items) write(item);
    }

    public static List<T> ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        List<T> items = [];
        for (var count = reader.ReadInt32(); count > 0; count--) items.Add(read());
        return items;
    }

    /// <returns>Null for an empty string.</returns>
    public static string? ReadText(this BinaryReader reader) => reader.ReadString() is { Length: > 0 } text ? text : null;

    public static void WriteTexts(this BinaryWriter writer, params ReadOnlySpan<string?> texts)
    {
        foreach (var text in texts) writer.Write(text ?? "");
    }

    private static void WriteOptional<T>(this BinaryWriter writer, T? value, Action<T> write)
        where T : class
    {
        writer.Write(value is not null);
        if (value is not null) write(value);
    }

    private static void Write(this BinaryWriter writer, Mailbox mailbox) => writer.WriteTexts(mailbox.Name, mailbox.Address);

    private static Mailbox ReadMailbox(this BinaryReader reader) => new(reader.ReadText(), reader.ReadText());

    private static MailSummary ReadMail(this BinaryReader reader) => new()
    {
        From = reader.ReadBoolean() ? reader.ReadMailbox() : null,
        To = reader.ReadList(reader.ReadMailbox),
        Cc = reader.ReadList(reader.ReadMailbox),
        Subject = reader.ReadText(),
        MessageId = reader.ReadText(),
        Sent = reader.ReadInt64() is >= 0 and var ticks ? new DateTimeOffset(ticks, TimeSpan.Zero) : null,
    };
}
