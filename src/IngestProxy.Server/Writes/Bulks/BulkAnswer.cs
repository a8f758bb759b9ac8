using System.Buffers;
using IngestProxy.Capacity;
using IngestProxy.Cluster;
using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Bulks;

/// <summary>
/// Builds the answer to a bulk from the cluster's entries and the proxy's own, in the order of the request. The entries
/// are collected as JSON in a spool, so that a large bulk never holds them as objects.
/// </summary>
internal sealed class BulkAnswer(Exchange exchange, MemoryLease memory) : IDisposable
{
    private const string ItemsKey = "items";
    private const string IngestTookKey = "ingest_took";

    // Entries are filtered and written in groups of this many.
    private const int GroupSize = 500;

    private readonly Spool _entries = new() { FallsBackToMemory = true, Memory = memory };
    private readonly string? _filter = exchange.Target[FilterPath.Parameter];
    private long _took;
    private long? _ingestTook;
    private bool _hasErrors;
    private bool _ranHeads;

    /// <summary>Adds the times and the warnings of one call to those of the whole bulk.</summary>
    public void AddTotalsOf(ClusterResponse response)
    {
        _took += (response.Json?["took"] as NumberValue)?.Int64 ?? 0;
        if (response.Json?[IngestTookKey] is NumberValue { Int64: { } ingestTook })
        {
            _ingestTook = (_ingestTook ?? 0) + ingestTook;
        }

        exchange.KeepWarningsOf(response);
    }

    /// <param name="items">The next items.</param>
    /// <param name="fault">The error for the items that are still pending.</param>
    public void AddEntries(IEnumerable<BulkItem> items, IngestException? fault)
    {
        foreach (var group in items.Chunk(GroupSize))
        {
            var entries = new ListValue(group.Select(item => EntryOf(item, fault)));
            if (Filtered(new MapValue { [ItemsKey] = entries })[ItemsKey] is not ListValue kept)
            {
                continue;
            }

            using var json = new OutputBuffer();
            foreach (var entry in kept)
            {
                json.Write(_entries.Length + json.Length == 0 ? "["u8 : ","u8);
                JsonWriter.Write(entry, json);
            }

            foreach (var piece in json.Pieces)
            {
                _entries.Write(piece.Span);
            }
        }
    }

    /// <param name="headTime">The time that steps took in the proxy.</param>
    /// <param name="basis">The cluster's last response, if any item went there.</param>
    public Task SendAsync(TimeSpan headTime, ClusterResponse? basis)
    {
        var ingestTook = _ranHeads ? (_ingestTook ?? 0) + (long)headTime.TotalMilliseconds : _ingestTook;
        var answer = Filtered(
            new MapValue
            {
                ["took"] = _took,
                [IngestTookKey] = ingestTook is { } milliseconds ? new NumberValue(milliseconds) : null,
                ["errors"] = _hasErrors,
            }
        );

        // The entries come last: some clients stop reading once they have seen that there are no errors.
        if (_entries.Length > 0)
        {
            _entries.Write("]"u8);
            answer[ItemsKey] = new ListValue(_entries.Complete());
        }

        return exchange.AnswerFilteredAsync(StatusCodes.Status200OK, answer, basis is { Status: 200 } ? basis : null);
    }

    public void Dispose() => _entries.Dispose();

    private MapValue Filtered(MapValue answer) => (MapValue)FilterPath.Apply(answer, _filter);

    private MapValue EntryOf(BulkItem item, IngestException? fault)
    {
        _ranHeads |= item.Outcome is not null;
        var errorStatus = item switch
        {
            { Answer: { } answer } => answer.IsError ? answer.Status : null,
            { Outcome: Failed failed } => failed.Error.Status,
            { Outcome: Undelivered undelivered } => undelivered.Error.Status,
            _ => item.IsPending ? fault?.Status : null,
        };
        _hasErrors |= errorStatus is not null;
        if (errorStatus == StatusCodes.Status429TooManyRequests)
        {
            exchange.AskToRetryLater();
        }

        return BulkEntries.Of(item, fault, exchange.Engine);
    }
}
