using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Requests;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>Reads the document that an update is about, with the caller's own credentials.</summary>
internal sealed class StoredDocuments(ClusterClient client, ClusterLookups lookups)
{
    /// <exception cref="ProxyException">The cluster could not be asked.</exception>
    public async Task<StoredDocument> ReadAsync(DocumentWork work)
    {
        var item = work.Item;
        var exchange = work.Request.Exchange;
        var document = await ReadAsync(item.Destination.Index, work);

        // An alias of several indices takes writes, but no read by id.
        var mayBeWideAlias =
            document.Error is { Status: StatusCodes.Status400BadRequest } error
            && error.Message.StartsWith("alias [", StringComparison.OrdinalIgnoreCase);
        if (!mayBeWideAlias)
        {
            return document;
        }

        var writeIndex = await lookups
            .Indices(exchange.Caller, exchange.ArrivedAt)
            .FindWriteIndexAsync(item.Destination.Index);
        return await ReadAsync(writeIndex, work);
    }

    private async Task<StoredDocument> ReadAsync(string index, DocumentWork work)
    {
        var item = work.Item;
        var exchange = work.Request.Exchange;
        var id = WriteMetadata.IdIn(item.ReadMetadata())!;
        var routing = new ParameterChange("routing", item.Parameter("routing"));
        var target = new RequestTarget(RequestTarget.PathOf(index, "_doc", id)).With(routing.Name, routing.Text);
        using var response = await ReadWithVectorsAsync(target, exchange);
        return work.Measured(() => StoredDocument.Of(response, index, id));
    }

    // The source is written back later, so reading it without its vectors would lose them. An older node refuses the
    // parameter that asks for them, and is then asked without it.
    private async Task<ClusterResponse> ReadWithVectorsAsync(RequestTarget target, Exchange exchange)
    {
        const string ExcludeVectors = "_source_exclude_vectors";
        var request = exchange.ToClusterForJson(null) with { Method = HttpMethod.Get, Target = target };
        if (exchange.Engine.MayHideVectors)
        {
            var response = await client.LookUpAsync(request with { Target = target.With(ExcludeVectors, "false") });
            var lacksParameter =
                response.Status == StatusCodes.Status400BadRequest
                && response.Reason.Contains(ExcludeVectors, StringComparison.Ordinal);
            if (!lacksParameter)
            {
                return response;
            }

            response.Dispose();
        }

        return await client.LookUpAsync(request);
    }
}
