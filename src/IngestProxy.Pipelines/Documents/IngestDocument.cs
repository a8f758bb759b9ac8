using System.Globalization;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Documents;

/// <summary>One document on its way through a pipeline.</summary>
/// <param name="source">The document itself.</param>
/// <param name="metadata">Values under the <see cref="MetadataKeys"/>.</param>
internal sealed class IngestDocument(MapValue source, MapValue metadata)
{
    public const string TimestampKey = "timestamp";
    public const string PipelineKey = "pipeline";

    public MapValue Source { get; } = source;

    public MapValue Metadata { get; } = metadata;

    /// <summary>The values below <c>_ingest.</c>, which last as long as the pipeline runs and are never stored.</summary>
    public MapValue Ingest { get; } = new() { [TimestampKey] = DateTime.UtcNow.ToString("O", CultureInfo.InvariantCulture) };

    /// <summary>The pipeline that is running.</summary>
    public string? Pipeline => Ingest[PipelineKey]?.AsText();

    /// <returns>Null if the field is absent.</returns>
    public Value? Find(FieldPath path) => FieldAccess.Find(RootOf(path), path);

    /// <returns>Null if the field holds null, or is absent and may be.</returns>
    public Value? Get(FieldPath path, bool ignoreMissing) =>
        (ignoreMissing ? Find(path) : FieldAccess.Get(RootOf(path), path)) is not NullValue and { } value ? value : null;

    /// <summary>As <see cref="Get"/>, for a field that must hold a string.</summary>
    public string? GetText(FieldPath path, bool ignoreMissing) =>
        Get(path, ignoreMissing) is { } value ? value.AsText() ?? throw WrongType(path, value, "java.lang.String") : null;

    public void Set(FieldPath path, Value value)
    {
        var root = RootOf(path);
        if (root == Metadata && path.Parts.Length == 1) MetadataKeys.Check(path.Parts[0], value);
        FieldAccess.Set(root, path, value);
    }

    public void Remove(FieldPath path, bool ignoreMissing = false)
    {
        if (!ignoreMissing || Find(path) is not null) FieldAccess.Remove(RootOf(path), path);
    }

    /// <summary>The map that holds a top-level key: scripts and templates see source and metadata as one.</summary>
    public MapValue OwnerOf(string key) => MetadataKeys.Contains(key) ? Metadata : Source;

    public static IngestException WrongType(FieldPath path, Value value, string wanted) =>
        IngestException.IllegalArgument($"field [{path}] of type [{value.JavaType}] cannot be cast to [{wanted}]");

    private MapValue RootOf(FieldPath path) => path.InIngest ? Ingest : OwnerOf(path.Parts[0]);
}
