using IngestProxy.Commands.Disk;
using IngestProxy.Extraction;
using IngestProxy.Pipelines.Rules;

namespace IngestProxy.Commands.Comparison;

/// <summary>What <c>compare</c> was asked to do. The folder's path is absolute.</summary>
internal sealed record CompareJob(
    string Folder,
    PathFilter Filter,
    string Url,
    int IndexedChars,
    int? Sample,
    int Concurrency,
    int MaxMegabytes
)
{
    public const string DefaultPipeline = "_compare";

    /// <summary>Only the proxy's side is told this. A cluster's processor has no such option.</summary>
    public string? Charset { get; init; }

    public RuleSet Rules { get; init; } = RuleSet.None;

    /// <summary>The id under which the files meet the rules.</summary>
    public string Pipeline { get; init; } = DefaultPipeline;

    /// <summary>What the proxy's side is asked. Further properties would only cost time.</summary>
    public ExtractionRequest Request() =>
        Rules.Apply(new ExtractionRequest { MaxChars = IndexedChars, Charset = Charset }, [Pipeline]) with
        {
            Fields = FieldSet.Default,
        };
}
