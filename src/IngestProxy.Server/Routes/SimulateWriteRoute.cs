using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Settings;
using IngestProxy.Writes;
using IngestProxy.Writes.Simulations;

namespace IngestProxy.Routes;

/// <summary><c>/_ingest/_simulate</c> and <c>/_ingest/INDEX/_simulate</c>, which only Elasticsearch has.</summary>
internal sealed class SimulateWriteRoute(
    WritePath path,
    ClusterClient client,
    ClusterLookups lookups,
    BodyReader bodies,
    Admission admission,
    PassThrough passThrough,
    RequestOptions limits
) : IRoute
{
    public string Name => "SimulateWrite";

    public async Task HandleAsync(Exchange exchange)
    {
        // The check of the caller also reveals the engine, if nothing has yet.
        await admission.DemandAsync(exchange);
        if (!exchange.Engine.MaySimulateWrites)
        {
            await passThrough.ForwardAsync(exchange);
            return;
        }

        using var body = await bodies.ReadAsync(exchange);
        var options = body.Format == BodyFormat.Json ? body.TryRead() : null;
        if (options is null || ReadItems(options["docs"], exchange.Target, body) is not { } items)
        {
            await exchange.ForwardAsync(body.Whole, client);
            return;
        }

        options.Remove("docs");
        await WrapSubstitutesAsync(options, exchange, body);
        using var request = new SimulatedWriteRequest(exchange, body, items, options, client);
        await path.HandleAsync(request);
    }

    private List<SimulatedItem>? ReadItems(Value? entries, RequestTarget target, RequestBody body)
    {
        if (entries is not ListValue list)
        {
            return null;
        }

        SimulateRoute.CheckCount(list, limits);

        var index = target.Segments is [_, var named, _] ? named : target["index"];
        using (body.Measure())
        {
            var items = list.Select(entry => SimulatedItem.TryRead(entry, index, target["pipeline"])).ToList();
            return items.Count == 0 || items.Contains(null) ? null : [.. items.OfType<SimulatedItem>()];
        }
    }

    // A substitute with an extraction step gets the stored form that it would have without fallback.
    private async Task WrapSubstitutesAsync(MapValue options, Exchange exchange, RequestBody body)
    {
        if (options[SimulatedWriteRequest.SubstitutesKey] is not MapValue substitutes)
        {
            return;
        }

        var cluster = new ClusterView(lookups, exchange.Caller, exchange.ArrivedAt);
        foreach (var (id, json) in substitutes.ToList())
        {
            var forms = await StoredFormPlanner.PlanAsync(
                PutPipelineRoute.ReadDefinition(body, json),
                cluster,
                fallback: false
            );
            if (forms.Count > 0)
            {
                substitutes[id] = forms[0].Body;
            }
        }
    }
}
