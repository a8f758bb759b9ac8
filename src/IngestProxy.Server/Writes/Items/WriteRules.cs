using System.Globalization;
using System.Text;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes.Items;

/// <summary>
/// What the cluster demands of a write's parameters. It checks them before any pipeline and refuses a whole bulk for
/// one item, so what a step has set must be checked here, where it costs only that item.
/// </summary>
internal static class WriteRules
{
    public const int MaxIdBytes = 512;

    // These values stand for "no condition".
    private const long NoSeqNo = -2;
    private const long NoPrimaryTerm = 0;

    /// <summary>Whether the cluster refuses any request that holds a write with this metadata.</summary>
    public static bool AreBrokenBy(MapValue metadata) =>
        FindFault(metadata, WriteMetadata.Creates(metadata)) is not null;

    /// <exception cref="IngestException">Steps have left metadata that no write can have.</exception>
    public static void CheckChanged(MapValue metadata, bool creates)
    {
        var fault = metadata[MetadataKeys.Id]?.AsText() is ""
            ? "if _id is specified it must not be empty"
            : FindFault(metadata, creates);
        if (fault is not null)
        {
            throw IngestException.IllegalArgument(fault);
        }
    }

    private static string? FindFault(MapValue metadata, bool creates)
    {
        var key = metadata.FirstOrDefault(member => MetadataKeys.IsNumeric(member.Key) && IsNoNumber(member.Value)).Key;
        if (key is not null)
        {
            return $"[{key}] must be a number";
        }

        var id = metadata[MetadataKeys.Id]?.AsText();
        var type = metadata[MetadataKeys.VersionType]?.AsText() ?? "internal";
        var version = Number(MetadataKeys.Version, WriteMetadata.AnyVersion);
        var seqNo = Number(MetadataKeys.IfSeqNo, NoSeqNo);
        var term = Number(MetadataKeys.IfPrimaryTerm, NoPrimaryTerm);
        var external = type != "internal";
        var conditional = seqNo != NoSeqNo || term != NoPrimaryTerm;
        return type switch
        {
            not ("internal" or "external" or "external_gt" or "external_gte") => $"No version type match [{type}]",
            _ when id is not null && Encoding.UTF8.GetByteCount(id) > MaxIdBytes =>
                $"an id must be no longer than {MaxIdBytes} bytes",
            "internal" when version is not (WriteMetadata.AnyVersion or WriteMetadata.NoVersionYet) =>
                "internal versioning can not be used for optimistic concurrency control",
            _ when external && version < 0 => $"illegal version value [{version}] for version type [{type}]",
            _ when conditional && (seqNo < 0 || term <= 0) =>
                "a condition needs both a sequence number and a primary term",
            _ when conditional && external => "compare and write operations can not use versioning",
            _ when (conditional || external) && (creates || id is null) =>
                "a write that only creates cannot have a version or a condition",
            _ => null,
        };

        // The cluster also reads 5.0 as 5.
        long Number(string name, long absent) =>
            metadata[name] switch
            {
                null or NullValue => absent,
                var value => (value as NumberValue)?.Int64 ?? (long)(Parse(value) ?? absent),
            };
    }

    private static bool IsNoNumber(Value value) => value is not (NullValue or NumberValue) && Parse(value) is null;

    private static double? Parse(Value value) =>
        double.TryParse(value.AsText() ?? value.ToString(), CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
}
