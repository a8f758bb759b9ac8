namespace IngestProxy.Extraction.Details;

/// <summary>What a mail says of itself, in whichever format it was saved.</summary>
internal sealed record MailSummary
{
    /// <summary>In each list. Few servers deliver to more.</summary>
    public const int MostRecipients = 1_000;

    public Mailbox? From { get; init; }

    public IReadOnlyList<Mailbox> To { get; init; } = [];

    public IReadOnlyList<Mailbox> Cc { get; init; } = [];

    public string? Subject { get; init; }

    public DateTimeOffset? Sent { get; init; }

    /// <summary>Without its angle brackets, which are no part of it (RFC 5322, 3.6.4).</summary>
    public string? MessageId { get; init; }

    /// <summary>As much of it as is allowed. The recipients come last, so that they crowd nothing out.</summary>
    public MailSummary Within(Allowance allowance) => new()
    {
        Sent = Sent,
        From = Within(allowance, From),
        MessageId = allowance.TakeWhole(MessageId?.Trim().TrimStart('<').TrimEnd('>')),
        Subject = allowance.Take(Subject, Allowance.LongestValue),
        To = Within(allowance, To),
        Cc = Within(allowance, Cc),
    };

    private static Mailbox? Within(Allowance allowance, Mailbox? mailbox)
    {
        var address = allowance.TakeWhole(mailbox?.Address);
        var name = allowance.TakeWhole(mailbox?.Name);
        return address is null && name is null ? null : new Mailbox(name, address);
    }

    private static List<Mailbox> Within(Allowance allowance, IReadOnlyList<Mailbox> recipients)
    {
        allowance.Admits(recipients.Count <= MostRecipients);
        return [.. recipients.Take(MostRecipients).Select(mailbox => Within(allowance, mailbox)).OfType<Mailbox>()];
    }
}
