using System.Text.RegularExpressions;
using IngestProxy.Commands.Feeds.Reading;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Processors.Xml;

namespace IngestProxy.Commands.Feeds;

/// <summary>What <c>index</c> was asked to do with one feed or several.</summary>
internal sealed partial record FeedJob(
    IReadOnlyList<string> Paths,
    Charset? Encoding,
    RecordPath Records,
    RecordProcessor Processor,
    RecordId? Id,
    PipelineOptions Limits,
    string Index,
    bool DryRun
)
{
    /// <summary>Null leaves it to the index.</summary>
    public string? Pipeline { get; init; }

    public bool PrintsJson { get; init; }

    /// <summary>
    /// Two feeds may use the same ids, and a file's bare name may be that of an index which is in other use.
    /// </summary>
    public static string IndexFor(string path)
    {
        var name = Extensions().Replace(Path.GetFileName(path).ToLowerInvariant(), "");
        return $"feed-{NotInNames().Replace(name, "-")}".TrimEnd('-');
    }

    [GeneratedRegex(@"(\.\p{L}+)?(\.gz)?\z")]
    private static partial Regex Extensions();

    [GeneratedRegex(@"[^\w.-]+")]
    private static partial Regex NotInNames();
}
