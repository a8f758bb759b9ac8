namespace IngestProxy.Pipelines.Definitions;

/// <summary>
/// The processors that the proxy exists to run. A cluster may lack them, and must not be relied on for them.
/// </summary>
internal static class ExtractionProcessors
{
    public const string Attachment = "attachment";
    public const string Xml = "xml";

    public static IReadOnlyList<string> Types { get; } = [Attachment, Xml];

    public static bool Includes(StepDefinition step) => Types.Contains(step.Type);
}
