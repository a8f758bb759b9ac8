using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Singles;

/// <summary>A <c>_doc</c>, <c>_create</c> or <c>_update</c>: a batch of one item.</summary>
internal class SingleRequest : WriteRequest
{
    private readonly ClusterClient _client;
    private readonly SingleItem _item;

    // Whether the cluster's last response answers a bulk of one.
    private bool _wasSentAsBulk;

    /// <exception cref="IngestException">The body has the marker, which only the proxy may write.</exception>
    public SingleRequest(Exchange exchange, RequestBody body, WriteAction action, ClusterClient client)
        : this(exchange, body, action, body.Bytes, client)
    {
        if (body.HasMarker())
        {
            throw Marker.SentByClient();
        }
    }

    protected SingleRequest(
        Exchange exchange,
        RequestBody body,
        WriteAction action,
        ReadOnlyMemory<byte> source,
        ClusterClient client
    )
        : base(exchange, body)
    {
        var target = exchange.Target;
        var pipeline = action == WriteAction.Update ? null : target["pipeline"];
        var destination = new Destination(target.Segments[0], pipeline);
        _item = new SingleItem
        {
            Action = action,
            Destination = destination,
            Source = source,
            Target = target,
        };
        _client = client;
        Items = [_item];
    }

    public override IReadOnlyList<WriteItem> Items { get; }

    public override bool IsBulk => false;

    public override OutputBuffer Serialize(WriteItem item, MapValue source, IReadOnlyList<ParameterChange> changes)
    {
        if (!BulkOfOne.IsNeededFor(changes))
        {
            return Body.Format.Write(source);
        }

        var line = new OutputBuffer();
        JsonWriter.WriteCompact(source, line);
        return line;
    }

    public override async Task SendAsync(IReadOnlyList<WriteItem> items)
    {
        var request = _item.Outcome is Enriched enriched ? Rewritten(enriched) : Exchange.ToCluster(Body.Whole);
        var changes = (_item.Outcome as Enriched)?.Changes;
        _wasSentAsBulk = changes is not null && BulkOfOne.IsNeededFor(changes);
        var response = _wasSentAsBulk
            ? await BulkOfOne.SendAsync(request, (Enriched)_item.Outcome!, Exchange, _client)
            : await _client.WriteAsync(request);
        _item.Answer = ItemAnswer.OfResponse(Keep(response));
    }

    public override Task AnswerAsync(TimeSpan headTime, IngestException? fault) =>
        _item.Outcome switch
        {
            Failed failed => Exchange.FailAsync(failed.Error),
            Undelivered undelivered => Exchange.FailAsync(undelivered.Error),
            Unchanged unchanged => AnswerNoopAsync(unchanged.Answer),
            Dropped dropped => AnswerNoopAsync(Dropped.Answer(dropped.Metadata ?? _item.ReadMetadata())),
            _ => AnswerForClusterAsync(LastResponse!),
        };

    private Task AnswerNoopAsync(MapValue answer) =>
        Exchange.AnswerAsync(StatusCodes.Status200OK, WriteMetadata.WithType(answer, Exchange.Engine));

    // The answer to a rewritten request was asked for as plain JSON, and still has to be filtered and formatted.
    private Task AnswerForClusterAsync(ClusterResponse response)
    {
        var merged = (_item.Outcome as Enriched)?.Merged;
        var wasRewritten = merged is not null || _wasSentAsBulk;
        if (!wasRewritten || response is not { Status: < 300, Json: { } answer })
        {
            return Exchange.RelayAsync(response);
        }

        merged?.AddShownSourceTo(answer);
        return Exchange.AnswerAsync(response.Status, answer, response);
    }

    // Builds the write with the index, id and parameters that its steps have left.
    private ClusterRequest Rewritten(Enriched enriched)
    {
        var request = enriched.Merged is null ? Exchange.ToCluster(enriched.Source) : WriteOfWholeDocument(enriched);
        var target = enriched.Pipeline is null ? request.Target : request.Target.With("pipeline", enriched.Pipeline);
        var index = target.Segments[0];
        var id = target.Segments.ElementAtOrDefault(2);
        foreach (var change in enriched.Changes)
        {
            if (change.Name == MetadataKeys.Index)
            {
                index = change.Text!;
            }
            else if (change.Name == MetadataKeys.Id)
            {
                id = change.Text;
            }
            else if (change.Name != ParameterChange.DynamicTemplates)
            {
                target = target.With(change.Name, change.Text);
            }
        }

        var hasMoved = enriched.Changes.Any(change => change.Name is MetadataKeys.Index or MetadataKeys.Id);
        if (!hasMoved)
        {
            return request with { Target = target };
        }

        // A write without an id may only create, and that holds for the id that a step gives it too.
        if (WriteMetadata.Creates(target))
        {
            target = target.With("op_type", "create");
        }

        var path = id is null ? RequestTarget.PathOf(index, "_doc") : RequestTarget.PathOf(index, "_doc", id);
        return request with { Method = HttpMethod.Post, Target = target.WithPath(path) };
    }

    private ClusterRequest WriteOfWholeDocument(Enriched enriched)
    {
        var asked = Exchange.Target;
        var target = new RequestTarget(RequestTarget.PathOf(asked.Segments[0], "_doc", asked.Segments[2]));
        foreach (var name in SingleItem.KeptByMerge)
        {
            target = target.With(name, asked[name]);
        }

        return Exchange.ToClusterForJson(enriched.Source) with
        {
            Method = HttpMethod.Put,
            Target = target,
        };
    }
}
