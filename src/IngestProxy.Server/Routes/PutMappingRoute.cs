using System.Text;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>
/// Handles <c>PUT _mapping</c>. The cluster replaces <c>_meta</c> whole, so the record of attachment fields in it must
/// be sent again.
/// </summary>
internal sealed class PutMappingRoute(ClusterClient client, BodyReader bodies, MappingTranslator translator)
    : IWritingRoute
{
    private const string WriteIndexOnly = "write_index_only";

    public string Name => "PutMapping";

    public bool ChangesPlans => true;

    public async Task HandleAsync(Exchange exchange)
    {
        using var body = await bodies.ReadAsync(exchange);
        var given = body.TryRead() ?? new MapValue();
        MapValue change;
        bool affectsRecord;
        using (body.Measure())
        {
            change = translator.Modernized(given);
            affectsRecord = MappingTranslator.AffectsRecord(change);
        }

        // 1. Read the mappings that the indices have now, if the change affects their records.
        using var current = affectsRecord ? await ReadMappingsAsync(exchange) : null;
        if (current is { Status: not StatusCodes.Status200OK })
        {
            await exchange.RelayAsync(current);
            return;
        }

        // 2. Group the indices by the body that each must get.
        var groups = (current?.Json ?? [])
            .GroupBy(index => Translated(change, index.Value), index => index.Key)
            .ToList();
        var needsNoTranslation = groups.Count == 0 || (groups is [var only] && only.Key == given.ToString());
        if (needsNoTranslation)
        {
            var wasModernized = change != given && given.Count > 0;
            using var modern = wasModernized ? body.Format.Write(change) : null;
            await exchange.ForwardAsync(modern ?? body.Whole, client);
            return;
        }

        // 3. Make one call for each group, and stop at the first that fails.
        foreach (var group in groups)
        {
            using var translated = body.Format.Write(JsonReader.ReadObject(Encoding.UTF8.GetBytes(group.Key)));
            var target = groups.Count == 1 ? exchange.Target : exchange.Target.WithPath(PathOfMappings(group));
            using var response = await client.WriteAsync(exchange.ToCluster(translated) with { Target = target });
            if (response.Status != StatusCodes.Status200OK || group == groups[^1])
            {
                await exchange.RelayAsync(response);
                return;
            }

            exchange.MayHaveWritten = true;
        }
    }

    private static string Translated(MapValue change, Value index) =>
        MappingTranslator.TranslateChange(change, ((MapValue)index)[MappingTranslator.MappingsKey]).ToString();

    private static string PathOfMappings(IEnumerable<string> indices) =>
        RequestTarget.PathOf(string.Join(',', indices), "_mapping");

    private async Task<ClusterResponse> ReadMappingsAsync(Exchange exchange)
    {
        var request = exchange.ToClusterForJson(null) with { Method = HttpMethod.Get };
        var target = request.Target.With(WriteIndexOnly, null).With("timeout", null);
        if (exchange.Target.IsOn(WriteIndexOnly))
        {
            var indices = new IndexLookup(exchange.Engine, (path, _) =>
                ReadAsync(request with { Target = new RequestTarget(path) })
            );
            var names = exchange.Target.Segments[0].Split(',');
            target = target.WithPath(PathOfMappings(await Task.WhenAll(names.Select(indices.FindWriteIndexAsync))));
        }

        return await client.LookUpAsync(request with { Target = target });
    }

    private async Task<MapValue> ReadAsync(ClusterRequest request)
    {
        using var response = await client.LookUpAsync(request);
        if (response.Status is 200 or 400 or 404 && JsonReader.TryReadObject(response.Body.ToArray()) is { } answer)
        {
            return answer;
        }

        throw response.ToFault("the look-up of the write index");
    }
}
