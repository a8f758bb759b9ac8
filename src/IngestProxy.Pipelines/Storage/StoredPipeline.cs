using IngestProxy.Pipelines.Definitions;

namespace IngestProxy.Pipelines.Storage;

/// <summary>A pipeline that a cluster holds.</summary>
/// <param name="id">The pipeline's id.</param>
/// <param name="original">The definition as its author wrote it.</param>
internal sealed class StoredPipeline(string id, PipelineDefinition original)
{
    public string Id { get; } = id;

    public PipelineDefinition Original { get; } = original;

    /// <summary>Where the head ends. Null unless the pipeline is an intact stored form.</summary>
    public Split? Split { get; init; }

    /// <summary>Why the pipeline cannot run, if it has a guard that this proxy cannot rely on.</summary>
    public string? Fault { get; init; }

    public IReadOnlyList<StepDefinition> Head => field ??= [.. Original.Steps.Take(Split?.HeadLength ?? 0)];

    /// <summary>What the cluster runs on a marked document: without a guard, every step.</summary>
    public IReadOnlyList<StepDefinition> Tail => field ??= [.. Original.Steps.Skip(Head.Count)];

    /// <summary>
    /// The pipeline's <c>field_access_pattern</c>. Null for the classic pattern, the only one that the native steps
    /// know.
    /// </summary>
    public string? AccessPattern
    {
        get
        {
            var pattern = Original.Body["field_access_pattern"]?.AsText();
            return pattern == "classic" ? null : pattern;
        }
    }

    /// <summary>Whether the cluster holds a stored form, intact or not, in place of the original.</summary>
    public bool HasGuard => Split is not null || Fault is not null;
}

/// <summary>Where the head of a stored form ends, and the marker that has the cluster go on from there.</summary>
internal sealed record Split(int HeadLength, Marker Marker);
