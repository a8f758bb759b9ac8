using System.Text.RegularExpressions;
using IngestProxy.Commands.Feeds.Reading;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Processors.Xml;

namespace IngestProxy.Commands.Feeds;

/// <summary>What <c>index</c> was asked to do with a feed.</summary>
internal sealed partial record FeedJob(
    string Path,
    Charset? Encoding,
    RecordPath Records,
    RecordProcessor Processor,
    RecordId? Id,
    PipelineOptions Limits,
    string Index,
    bool DryRun)
{
    /// <summary>Two feeds may use the same ids, and a file's bare name may be that of an index which is in other use.</summary>
    public static string IndexFor(string path)
    {
        var name = Extensions().Replace(System.IO.Path.GetFileName(path).ToLowerInvariant(), "");
        return $"feed-{NotInNames().Replace(name, "-")}".TrimEnd('-');
    }

    [GeneratedRegex(@"(\.\p{L}+)?(\.gz)?\z")]
    private static partial Regex Extensions();

    [GeneratedRegex(@"[^\w.-]+")]
    private static partial Regex NotInNames();
}
