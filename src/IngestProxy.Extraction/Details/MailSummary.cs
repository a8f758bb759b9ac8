namespace IngestProxy.Extraction.Details;

/// <summary>What a mail says of itself, in whichever format it was saved.</summary>
internal sealed record MailSummary
{
    /// <summary>The limit on each list of recipients. Few servers deliver to more.</summary>
    public const int MaxRecipients = 1_000;

    public Mailbox? From { get; init; }

    public IReadOnlyList<Mailbox> To { get; init; } = [];

    public IReadOnlyList<Mailbox> Cc { get; init; } = [];

    public string? Subject { get; init; }

    public DateTimeOffset? Sent { get; init; }

    /// <summary>The message's id without its angle brackets, which are no part of it (RFC 5322, 3.6.4).</summary>
    public string? MessageId { get; init; }

    /// <summary>Cuts the summary to a budget. The recipients are taken last, so that they crowd nothing out.</summary>
    public MailSummary Within(CharacterBudget budget) =>
        new()
        {
            Sent = Sent,
            From = Within(budget, From),
            MessageId = budget.TakeWhole(MessageId?.Trim().TrimStart('<').TrimEnd('>')),
            Subject = budget.Take(Subject, CharacterBudget.LongestValue),
            To = Within(budget, To),
            Cc = Within(budget, Cc),
        };

    private static Mailbox? Within(CharacterBudget budget, Mailbox? mailbox)
    {
        var address = budget.TakeWhole(mailbox?.Address);
        var name = budget.TakeWhole(mailbox?.Name);
        return address is null && name is null ? null : new Mailbox(name, address);
    }

    private static List<Mailbox> Within(CharacterBudget budget, IReadOnlyList<Mailbox> recipients)
    {
        budget.Admits(recipients.Count <= MaxRecipients);
        return [.. recipients.Take(MaxRecipients).Select(mailbox => Within(budget, mailbox)).OfType<Mailbox>()];
    }
}
