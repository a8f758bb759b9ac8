using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Documents;

/// <summary>
/// A field's name as a step writes it: keys and list indices between dots, in the source or below <c>_ingest.</c>.
/// </summary>
internal sealed class FieldPath
{
    private const string IngestPrefix = "_ingest.";
    private const string SourcePrefix = "_source.";

    // A path can come from a document, and each of its parts becomes an object, so a long path counts against the
    // budget.
    private const int LongPath = 1024;
    private const int BytesPerPart = 32;

    private readonly string[] _parts;

    public FieldPath(string text)
        : this(text, PrefixOf(text)) { }

    private FieldPath(string[] parts)
    {
        Text = string.Join('.', parts);
        _parts = parts;
    }

    private FieldPath(string text, string prefix)
    {
        Text = text;
        InIngest = prefix == IngestPrefix;
        var rest = text[prefix.Length..].TrimEnd('.'); // Java's split drops empty parts at the end.
        if (rest.Length > LongPath)
        {
            ValueLimit.Check((long)rest.AsSpan().Count('.') * BytesPerPart);
        }

        _parts = rest.Length == 0 ? [] : rest.Split('.');
    }

    public string Text { get; }

    public bool InIngest { get; }

    /// <summary>
    /// The keys and indices, of which there is at least one. As on the cluster, an invalid path fails when it is used,
    /// not when it is stored.
    /// </summary>
    public ReadOnlySpan<string> Parts =>
        _parts.Length > 0
            ? _parts
            : throw IngestException.IllegalArgument(
                Text.Length == 0 ? "path cannot be null nor empty" : $"path [{Text}] is not valid"
            );

    /// <summary>Whether the path names a field, and that field is not one of the document's metadata.</summary>
    public bool IsOrdinary => _parts is [var first, ..] && (InIngest || !MetadataKeys.Contains(first));

    /// <summary>
    /// Parses a name that comes from a document, in which <c>_ingest</c> and <c>_source</c> are keys like any other.
    /// </summary>
    public static FieldPath WithoutPrefix(string text) => new(text, "");

    /// <summary>
    /// Makes the path of one key at the top of a map. A dot in the key is a character like any other.
    /// </summary>
    public static FieldPath OfKey(string key) => new([key]);

    public override string ToString() => Text;

    private static string PrefixOf(string text)
    {
        if (text.StartsWith(IngestPrefix, StringComparison.Ordinal))
        {
            return IngestPrefix;
        }

        return text.StartsWith(SourcePrefix, StringComparison.Ordinal) ? SourcePrefix : "";
    }
}
