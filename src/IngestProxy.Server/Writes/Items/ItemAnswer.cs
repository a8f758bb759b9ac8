using IngestProxy.Cluster;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes.Items;

/// <summary>
/// What the cluster said of one item: an entry of a bulk's answer, or the whole answer to a single write.
/// </summary>
internal sealed class ItemAnswer
{
    private readonly int? _httpStatus;

    private ItemAnswer(ReadOnlyMemory<byte> bytes, int? httpStatus)
    {
        Bytes = bytes;
        _httpStatus = httpStatus;
    }

    /// <summary>
    /// A slice of the cluster's response. For a single write it has the format that the caller asked for.
    /// </summary>
    public ReadOnlyMemory<byte> Bytes { get; }

    public int Status => _httpStatus ?? (int)((ReadFields()?["status"] as NumberValue)?.Int64 ?? 0);

    public bool IsError =>
        _httpStatus is { } status
            ? status >= StatusCodes.Status400BadRequest
            : Bytes.Span.IndexOf("\"error\""u8) >= 0 && ReadFields()?["error"] is not null;

    /// <summary>
    /// Whether a data stream has put the document in its failure store. The status is then that of a success.
    /// </summary>
    public bool WasDiverted =>
        StalePlanSigns.MayHaveDiverted(Bytes.Span) && ReadFields()?["failure_store"]?.AsText() == "used";

    /// <summary>
    /// Whether the document is known to be as it was before. After a server's error, that is not known.
    /// </summary>
    public bool ChangedNothing => Status is >= 400 and < 500 || IsNoop;

    /// <summary>Whether a step in the cluster may have failed or dropped the document.</summary>
    public bool MayComeFromPipeline =>
        IsError ? Status is StatusCodes.Status400BadRequest or StatusCodes.Status500InternalServerError : IsNoop;

    private bool IsNoop => Bytes.Span.IndexOf("noop"u8) >= 0 && ReadFields()?["result"]?.AsText() == "noop";

    public static ItemAnswer OfBulkEntry(ReadOnlyMemory<byte> entry) => new(entry, httpStatus: null);

    public static ItemAnswer OfResponse(ClusterResponse response) => new(response.Body, response.Status);

    /// <summary>
    /// Reads the keys such as <c>_index</c>, <c>result</c> and <c>error</c>, or returns null unless the answer is JSON.
    /// They are read anew each time, because a large bulk cannot afford to keep them.
    /// </summary>
    public MapValue? ReadFields()
    {
        var answer = JsonReader.TryReadObject(Bytes);
        return _httpStatus is null ? answer?.FirstOrDefault().Value as MapValue : answer;
    }
}
