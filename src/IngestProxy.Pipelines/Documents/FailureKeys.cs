namespace IngestProxy.Pipelines.Documents;

/// <summary>The <c>_ingest</c> values that tell an <c>on_failure</c> handler what failed.</summary>
internal static class FailureKeys
{
    public const string Message = "on_failure_message";
    public const string ProcessorType = "on_failure_processor_type";
    public const string ProcessorTag = "on_failure_processor_tag";
    public const string Pipeline = "on_failure_pipeline";

    /// <summary>The stored form lists them in this order, so the order is part of format 1.</summary>
    public static IReadOnlyList<string> All { get; } = [Message, ProcessorType, ProcessorTag, Pipeline];
}
