namespace IngestProxy.Extraction.Details;

/// <summary>A sender or a recipient, with a name, an address or both.</summary>
internal sealed record Mailbox(string? Name, string? Address)
{
    /// <summary>Outlook repeats the address where there is no name, and has a path in a directory where there is no address.</summary>
    public static Mailbox Of(string? name, string? address)
    {
        (name, address) = (name?.Trim(), address?.Trim());
        if (address?.StartsWith('/') is not false) address = null;
        else if (!address.Contains('@')) return new(string.IsNullOrEmpty(name) ? address : name, null);

        var bare = name?.Trim('\'', '"');
        if (address is null && bare?.Split('@') is [not "", not ""] && !bare.Contains(' ')) return new(null, bare);
        return new(string.IsNullOrEmpty(name) || bare!.Equals(address, StringComparison.OrdinalIgnoreCase) ? null : name, address);
    }
}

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

    private static Mailbox? Within(Allowance allowance, Mailbox? mailbox) =>
        (allowance.TakeWhole(mailbox?.Address), allowance.TakeWhole(mailbox?.Name)) is var (address, name) && (address ?? name) is not null
            ? new Mailbox(name, address)
            : null;

    private static List<Mailbox> Within(Allowance allowance, IReadOnlyList<Mailbox> recipients)
    {
        allowance.Admits(recipients.Count <= MostRecipients);
        return [.. recipients.Take(MostRecipients).Select(mailbox => Within(allowance, mailbox)).OfType<Mailbox>()];
    }
}
