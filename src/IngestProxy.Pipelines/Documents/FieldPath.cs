using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Documents;

/// <summary>
/// A field's name as a step writes it: keys and list indices between dots, in the source or below <c>_ingest.</c>.
/// </summary>
internal sealed class FieldPath
{
    private const string IngestPrefix = "_ingest.";

    // A path can come from a document, and each of its parts is an object.
    private const int LongPath = 1024,
        BytesPerPart = 32;

    private readonly string[] _parts;

    public FieldPath(string text)
        : this(
            text,
            Array.Find([IngestPrefix, "_source."], prefix => text.StartsWith(prefix, StringComparison.Ordinal)) ?? ""
        ) { }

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
    /// At least one. Like the cluster, this finds fault with a path when it is used, not when it is stored.
    /// </summary>
    public ReadOnlySpan<string> Parts =>
        _parts.Length > 0
            ? _parts
            : throw IngestException.IllegalArgument(
                Text.Length == 0 ? "path cannot be null nor empty" : $"path [{Text}] is not valid"
            );

    /// <summary>Whether it names a field at all, and not one of the document's metadata.</summary>
    public bool IsOrdinary => _parts is [var first, ..] && (InIngest || !MetadataKeys.Contains(first));

    /// <summary>
    /// For a name that comes from a document, in which <c>_ingest</c> and <c>_source</c> are keys like any other.
    /// </summary>
    public static FieldPath WithoutPrefix(string text) => new(text, "");

    /// <summary>For one key at the top of a map, in which a dot is a character like any other.</summary>
    public static FieldPath OfKey(string key) => new([key]);

    public override string ToString() => Text;
}
