using System.Globalization;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Documents;

/// <summary>Whether a document goes on to the next step.</summary>
internal enum Flow
{
    Continue,

    /// <summary>The document is not indexed.</summary>
    Dropped,

    /// <summary>The rest of the running pipeline is skipped.</summary>
    Terminated,

    /// <summary>The rest of every running pipeline is skipped, and its new index's default pipeline applies.</summary>
    Rerouted,
}

/// <summary>One document on its way through a pipeline.</summary>
/// <param name="source">The document itself.</param>
/// <param name="metadata">Values under the <see cref="MetadataKeys"/>.</param>
internal sealed class IngestDocument(MapValue source, MapValue metadata)
{
    public const string TimestampKey = "timestamp";
    public const string PipelineKey = "pipeline";

    // Elasticsearch's limit on pipelines within pipelines.
    private const int MaxCallDepth = 100;

    private readonly Stack<string> _pipelines = new();

    public MapValue Source { get; } = source;

    public MapValue Metadata { get; } = metadata;

    /// <summary>
    /// The values below <c>_ingest.</c>, which last as long as the pipeline runs and are never stored.
    /// </summary>
    public MapValue Ingest { get; } =
        new() { [TimestampKey] = DateTime.UtcNow.ToString("O", CultureInfo.InvariantCulture) };

    /// <summary>The pipeline that is running.</summary>
    public string? Pipeline => _pipelines.TryPeek(out var id) ? id : null;

    /// <summary>The running pipeline, and those that are waiting for it to return.</summary>
    public IEnumerable<string> RunningPipelines => _pipelines;

    /// <summary>The document's id as the cluster's messages print it.</summary>
    public string Id => Metadata[MetadataKeys.Id]?.AsText() ?? "null";

    public Flow Flow { get; set; }

    /// <summary>
    /// Whether a step of its pipelines may need the language of a file, which is then never left out.
    /// </summary>
    public bool NeedsLanguage { get; set; }

    /// <summary>The record of each step's result. Only a verbose simulation has one.</summary>
    public StepTrace? Trace { get; set; }

    /// <summary>The observer of a real write. A simulation has none.</summary>
    public IDocumentObserver? Observer { get; init; }

    /// <summary>What the document's steps have used so far; null before the first step.</summary>
    public DocumentBudget? Budget { get; set; }

    /// <param name="id">The id of the pipeline that starts.</param>
    /// <param name="isOpenSearch">Decides the type of the error.</param>
    /// <exception cref="IngestException">The pipeline is running already.</exception>
    public void EnterPipeline(string id, bool isOpenSearch)
    {
        var errorType = isOpenSearch ? "illegal_state_exception" : "graph_structure_exception";
        if (_pipelines.Contains(id))
        {
            throw new IngestException(errorType, $"Cycle detected for pipeline: {id}") { Status = 500 };
        }

        if (_pipelines.Count == MaxCallDepth)
        {
            var reason = $"Too many nested pipelines. Cannot have more than {MaxCallDepth} nested pipelines";
            throw new IngestException(errorType, reason) { Status = 500 };
        }

        _pipelines.Push(id);
        Observer?.EnteredPipeline(id);
        Ingest[PipelineKey] = id;
    }

    public void LeavePipeline()
    {
        _pipelines.Pop();
        if (_pipelines.Count == 0)
        {
            Budget?.Release();
        }

        Ingest[PipelineKey] = Pipeline is { } caller ? new TextValue(caller) : null;
        if (Flow == Flow.Terminated)
        {
            Flow = Flow.Continue;
        }
    }

    /// <returns>Null if the field is absent.</returns>
    public Value? Find(FieldPath path) => FieldAccess.Find(RootOf(path), path);

    /// <summary>As <see cref="Find"/>, but an index past the end of its list is an error.</summary>
    public Value? FindStrictly(FieldPath path) => FieldAccess.FindStrictly(RootOf(path), path);

    /// <returns>Null if the field holds null, or if it is absent and <paramref name="ignoreMissing"/> is set.</returns>
    public Value? Get(FieldPath path, bool ignoreMissing)
    {
        var value = ignoreMissing ? Find(path) : FieldAccess.Get(RootOf(path), path);
        return value is NullValue ? null : value;
    }

    /// <summary>As <see cref="Get"/>, for a field that must hold a string.</summary>
    public string? GetText(FieldPath path, bool ignoreMissing)
    {
        var value = Get(path, ignoreMissing);
        if (value is null)
        {
            return null;
        }

        return value.AsText() ?? throw WrongType(path, value, "java.lang.String");
    }

    public void Set(FieldPath path, Value value)
    {
        var root = RootOf(path);
        if (root == Metadata && path.Parts.Length == 1)
        {
            MetadataKeys.Check(path.Parts[0], value);
        }

        FieldAccess.Set(root, path, value);
    }

    public void Remove(FieldPath path, bool ignoreMissing = false)
    {
        if (!ignoreMissing || Find(path) is not null)
        {
            FieldAccess.Remove(RootOf(path), path);
        }
    }

    /// <summary>The map that holds a top-level key: scripts and templates see source and metadata as one.</summary>
    public MapValue OwnerOf(string key) => MetadataKeys.Contains(key) ? Metadata : Source;

    public static IngestException WrongType(FieldPath path, Value value, string wanted) =>
        IngestException.IllegalArgument($"field [{path}] of type [{value.JavaType}] cannot be cast to [{wanted}]");

    private MapValue RootOf(FieldPath path) => path.InIngest ? Ingest : OwnerOf(path.Parts[0]);
}
