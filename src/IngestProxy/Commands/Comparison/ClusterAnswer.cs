using IngestProxy.Cluster;
using IngestProxy.Commands.Remote;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Comparison;

/// <summary>The answer to one request of a comparison, and how long it took.</summary>
internal sealed record ClusterAnswer(Reply Reply, TimeSpan Time)
{
    private const int LongestReason = 300;

    public int? Status => Reply.Status;

    public MapValue? Json => Reply.Json;

    public bool IsBusy =>
        Status == 429 || (DocumentError is { } error && IngestException.FromCluster(error).Status == 429);

    public bool IsDown => Status is null || Reply.IsGatewayError;

    /// <summary>What was wrong, as the end of a sentence about the cluster.</summary>
    public string Problem =>
        Status switch
        {
            null => $"gave no answer: {Reply.Fault}.",
            _ when IsBusy => "stayed too busy (429).",
            { } status => FailedCall.Explain(status, Reason is null ? null : SafeText.Shortened(Reason, LongestReason)),
        };

    /// <summary>Of a request that was refused as a whole.</summary>
    public string? Reason => ClusterResponse.ReasonIn(Json);

    private MapValue? Document => Status == 200 && Json?["docs"] is ListValue and [MapValue document] ? document : null;

    private MapValue? DocumentError => Document?["error"] as MapValue;

    /// <returns>Null unless the processor has given its verdict on the file.</returns>
    public FileReading? ToReading(int indexedChars)
    {
        if (IsBusy)
        {
            return null;
        }

        if (DocumentError is { } error)
        {
            return FileReading.Failed(Describe(error), Time);
        }

        if (Document?.Find("doc", "_source", "attachment") is not MapValue fields)
        {
            return null;
        }

        var isCut = indexedChars >= 0 && (fields["content_length"] as NumberValue)?.Int64 >= indexedChars;
        return new FileReading(fields["content_type"]?.AsText(), fields["content"]?.AsText() ?? "", isCut, null, Time);
    }

    // The outer reason is the same for every file.
    private static string Describe(MapValue error) =>
        error["caused_by"] is MapValue cause
            ? Describe(cause)
            : string.Join(": ", new[] { error["type"]?.AsText(), error["reason"]?.AsText() }.OfType<string>());
}
