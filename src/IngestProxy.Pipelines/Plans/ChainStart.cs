namespace IngestProxy.Pipelines.Plans;

/// <summary>What decides a document's pipelines: where it is sent, and the pipeline that its request names, if any.</summary>
internal readonly record struct ChainStart(string Index, string? Pipeline);
