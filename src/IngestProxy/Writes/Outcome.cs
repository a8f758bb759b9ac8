using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes;

/// <summary>What the proxy made of a document that needed it.</summary>
internal abstract record Outcome;

/// <summary>It goes on to the cluster.</summary>
/// <param name="Source">The new source. Whoever forwards it disposes of it.</param>
/// <param name="Metadata">Where it goes, which a step may have changed.</param>
/// <param name="Pipeline">The pipeline to name.</param>
internal sealed record Enriched(OutputBuffer Source, MapValue Metadata, string Pipeline) : Outcome;

/// <summary>The cluster never sees it.</summary>
internal sealed record Failed(IngestException Error) : Outcome;
