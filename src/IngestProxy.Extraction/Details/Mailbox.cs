namespace IngestProxy.Extraction.Details;

/// <summary>A sender or a recipient, with a name, an address or both.</summary>
internal sealed record Mailbox(string? Name, string? Address)
{
    /// <summary>
    /// Makes a mailbox from what a mail gives. Outlook repeats the address where there is no name, and gives a
    /// directory path where there is no address.
    /// </summary>
    public static Mailbox Of(string? name, string? address)
    {
        name = string.IsNullOrWhiteSpace(name) ? null : name.Trim();
        address = address?.Trim();
        var unquoted = name?.Trim('\'', '"');
        if (address is null || address.StartsWith('/'))
        {
            return IsAddress(unquoted) ? new(null, unquoted) : new(name, null);
        }

        if (!address.Contains('@'))
        {
            return new(name ?? address, null);
        }

        return new(address.Equals(unquoted, StringComparison.OrdinalIgnoreCase) ? null : name, address);
    }

    private static bool IsAddress(string? text) => text?.Split('@') is [not "", not ""] && !text.Contains(' ');
}
