using IngestProxy.Pipelines.Definitions;

namespace IngestProxy.Pipelines.Storage;

/// <summary>A pipeline that a cluster holds.</summary>
/// <param name="id">Its id.</param>
/// <param name="original">What its author wrote.</param>
internal sealed class StoredPipeline(string id, PipelineDefinition original)
{
    public string Id { get; } = id;

    public PipelineDefinition Original { get; } = original;

    /// <summary>Null unless it is in the stored form.</summary>
    public Split? Split { get; init; }

    /// <summary>Why it cannot run, if it has a guard that this proxy cannot rely on.</summary>
    public string? Fault { get; init; }

    public IReadOnlyList<StepDefinition> Head => field ??= [.. Original.Steps.Take(Split?.HeadLength ?? 0)];

    /// <summary>What the cluster runs on a marked document: without a guard, every step.</summary>
    public IReadOnlyList<StepDefinition> Tail => field ??= [.. Original.Steps.Skip(Head.Count)];

    /// <summary>
    /// Its <c>field_access_pattern</c>, unless that is the classic one, which alone the native steps know.
    /// </summary>
    public string? AccessPattern =>
        Original.Body["field_access_pattern"]?.AsText() is not "classic" and var pattern ? pattern : null;

    /// <summary>Whether the cluster holds anything else than the original.</summary>
    public bool HasGuard => Split is not null || Fault is not null;
}

/// <summary>Where the head of a stored form ends, and the marker that has the cluster go on from there.</summary>
internal sealed record Split(int HeadLength, Marker Marker);
