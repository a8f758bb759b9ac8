using IngestProxy.Extraction;

namespace IngestProxy.Commands.Comparison;

/// <summary>A way in which the two sides differ by design, so that nobody needs to look at each such file.</summary>
internal enum KnownDifference
{
    /// <summary>
    /// The cluster gives the source of a mail, a card or a calendar, or nothing. The proxy gives what a reader sees.
    /// </summary>
    Mail,

    /// <summary>The cluster does not open archives.</summary>
    Archive,

    /// <summary>Neither side gives a word, though they name other types, or the cluster fails.</summary>
    NoWords,
}

internal static class KnownDifferences
{
    private static readonly string[] MailTypes =
    [
        "message/*",
        "multipart/*",
        "application/mbox",
        "application/vnd.ms-tnef",
        "text/calendar",
        "text/x-vcalendar",
        "text/x-vcard",
    ];

    private static readonly string[] ArchiveTypes =
    [
        "application/zip",
        "application/gzip",
        "application/x-tar",
        "application/x-gtar",
        "application/x-7z-compressed",
        "application/x-rar-compressed",
        "application/x-bzip2",
        "application/x-xz",
        "application/zstd",
    ];

    public static KnownDifference? Between(Side cluster, Side proxy)
    {
        if (proxy.Error is not null)
        {
            return null;
        }

        if (proxy.Words == 0)
        {
            return cluster.Words == 0 && cluster.Type != proxy.Type ? KnownDifference.NoWords : null;
        }

        if (IsOneOf(proxy.Type, MailTypes))
        {
            return KnownDifference.Mail;
        }

        return cluster.Words == 0 && IsOneOf(proxy.Type, ArchiveTypes) ? KnownDifference.Archive : null;
    }

    private static bool IsOneOf(string? type, string[] patterns) =>
        type is not null && new TypeFilter([patterns], ElasticsearchOnly: false).Allows(type);
}
