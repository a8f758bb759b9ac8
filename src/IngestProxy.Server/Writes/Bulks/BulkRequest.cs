using IngestProxy.Capacity;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Bulks;

/// <summary>A <c>_bulk</c> that could be cut into items.</summary>
internal sealed class BulkRequest(
    Exchange exchange,
    RequestBody body,
    List<BulkItem> items,
    ClusterClient client,
    MemoryLease answerMemory
) : WriteRequest(exchange, body)
{
    private const string ListPipelines = "list_executed_pipelines";

    private readonly BulkAnswer _answer = new(exchange, answerMemory);
    private int _settled;

    public override IReadOnlyList<WriteItem> Items => items;

    public override bool IsBulk => true;

    public override bool MayRepeatIds { get; } = HasRepeatedIdHash(items);

    // The cluster lists only the pipelines that it runs itself, so a request for that list leaves it every tail. So
    // does an update, which cannot name "no pipeline" in place of its index's default.
    public override TailPolicy Tails { get; } =
        exchange.Target.IsOn(ListPipelines)
        || items.Exists(item => item.Action == WriteAction.Update || ListsPipelines(item))
            ? TailPolicy.LeaveAll
            : TailPolicy.LeaveThoseWithSteps;

    public override OutputBuffer Serialize(WriteItem item, MapValue source, IReadOnlyList<ParameterChange> changes)
    {
        // A stored document may have line breaks, which would end the item.
        var output = new OutputBuffer();
        if (item.Work == ItemWork.Merge)
        {
            JsonWriter.WriteCompact(source, output);
        }
        else
        {
            JsonWriter.Write(source, output);
        }

        return output;
    }

    public override bool IsInvalidatedBy(WriteItem item)
    {
        if (item.HasUnknownParameter)
        {
            return true;
        }

        var metadata = item.ReadMetadata();
        var lacksId = WriteMetadata.IdIn(metadata) is null;
        return item.Action switch
        {
            WriteAction.Delete => lacksId,
            WriteAction.Update => lacksId
                || Body.Peek(item.Source, body => body is null || !new UpdateBody(body).IsWellFormed),
            _ => WriteRules.AreBrokenBy(metadata),
        };
    }

    public override Task SendAsync(IReadOnlyList<WriteItem> pending)
    {
        var isAsItCame =
            LastResponse is null && pending.Count == items.Count && items.TrueForAll(item => item.Outcome is null);
        return isAsItCame ? SendAsItCameAsync() : SendInPiecesAsync([.. pending.Cast<BulkItem>()]);
    }

    public override void Settle(IReadOnlyList<WriteItem> settled)
    {
        _answer.AddEntries(settled.Cast<BulkItem>(), fault: null);
        _settled += settled.Count;
        foreach (var item in settled)
        {
            item.Reset();
            item.Refusal = null;
        }

        ReleaseResponses();
    }

    public override Task AnswerAsync(TimeSpan headTime, IngestException? fault)
    {
        if (IsAnsweredByCluster)
        {
            if (LastResponse!.Body.Span.IndexOf("\"status\":429"u8) >= 0)
            {
                Exchange.AskToRetryLater();
            }

            return Exchange.RelayAsync(LastResponse);
        }

        _answer.AddEntries(items.Skip(_settled), fault);
        return _answer.SendAsync(headTime, LastResponse);
    }

    public override void Dispose()
    {
        base.Dispose();
        _answer.Dispose();
    }

    private static bool ListsPipelines(BulkItem item) =>
        item.ParametersJson.Span.IndexOf("list_executed_pipelines"u8) >= 0;

    private static bool HasRepeatedIdHash(List<BulkItem> items)
    {
        HashSet<int> seen = [];
        return items.Exists(item => item.IdHash is { } id && !seen.Add(id));
    }

    // Forwards the original bytes. The answer is read only if it may hold a refusal, or if filter_path could hide one.
    private async Task SendAsItCameAsync()
    {
        var isFiltered = Exchange.Target[FilterPath.Parameter] is not null;
        var request = isFiltered ? Exchange.ToClusterForJson(Body.Whole) : Exchange.ToCluster(Body.Whole);
        var response = Keep(await client.WriteAsync(request));
        var mustBeRead = isFiltered || StalePlanSigns.MayBeIn(response.Body.Span);
        IsAnsweredByCluster = !mustBeRead || !TryGiveAnswers(response, items);
    }

    // Enrichment can make items larger than the cluster takes at once. They are then halved until they fit.
    private async Task SendInPiecesAsync(List<BulkItem> pending)
    {
        var waiting = new Stack<List<BulkItem>>([pending]);
        while (waiting.TryPop(out var piece))
        {
            using var lines = BulkLines.Write(piece, Body.Bytes);
            var response = Keep(await client.WriteAsync(Exchange.ToClusterForJson(lines)));
            if (TryGiveAnswers(response, piece))
            {
                continue;
            }

            var isTooLarge = response.Status == StatusCodes.Status413PayloadTooLarge;
            if (isTooLarge && piece is [var alone])
            {
                var proxyOutcome = (alone.Outcome as Enriched)?.ProxyOutcome;
                alone.Reset();
                alone.Outcome = proxyOutcome ?? new Undelivered(TooLargeError());
            }
            else if (isTooLarge)
            {
                waiting.Push(piece[(piece.Count / 2)..]);
                waiting.Push(piece[..(piece.Count / 2)]);
            }
            else if (response.Status >= StatusCodes.Status400BadRequest && !Exchange.MayHaveWritten)
            {
                IsAnsweredByCluster = true;
                return;
            }
            else
            {
                throw response.ToFault("the bulk");
            }
        }
    }

    // Returns false if the cluster did not answer item by item.
    private bool TryGiveAnswers(ClusterResponse response, List<BulkItem> sent)
    {
        if (response is not { Status: StatusCodes.Status200OK, Json: { } answer })
        {
            return false;
        }

        if (answer["items"] is not ListValue entries || entries.Count != sent.Count)
        {
            return false;
        }

        if (!entries.All(entry => entry is MapValue))
        {
            return false;
        }

        Exchange.MayHaveWritten = true;
        foreach (var (item, entry) in sent.Zip(entries))
        {
            item.Answer = ItemAnswer.OfBulkEntry(((MapValue)entry).UnopenedJson!.Value);
        }

        _answer.AddTotalsOf(response);
        return true;
    }

    private static IngestException TooLargeError() =>
        new(
            "content_too_long_exception",
            "this document alone is larger than the cluster's http.max_content_length; "
                + "use remove_binary, or lower indexed_chars"
        )
        {
            Status = StatusCodes.Status413PayloadTooLarge,
        };
}
