using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>
/// Creates an index or stores a template. Its body has <c>mappings</c> and <c>settings</c> to translate.
/// </summary>
internal sealed class DefineRoute(ClusterClient client, BodyReader bodies, MappingTranslator translator) : IWritingRoute
{
    public string Name => "Define";

    public bool ChangesPlans => true;

    public async Task HandleAsync(Exchange exchange)
    {
        using var body = await bodies.ReadAsync(exchange, worksWithoutBody: true);
        using var translated = Translate(body);

        var answersWithMapping = exchange.Target.Segments is ["_index_template", "_simulate" or "_simulate_index", ..];
        if (!answersWithMapping)
        {
            await exchange.ForwardAsync(translated ?? body.Whole, client);
            return;
        }

        using var response = await client.WriteAsync(exchange.ToClusterForJson(translated ?? body.Whole));
        await GetMappingsRoute.ShowAsWrittenAsync(exchange, response);
    }

    // Returns null if the body needs no translation.
    private OutputBuffer? Translate(RequestBody body)
    {
        if (body.TryRead() is not { } definition)
        {
            return null;
        }

        using (body.Measure())
        {
            return translator.TranslateDefinition(definition) ? body.Format.Write(definition) : null;
        }
    }
}
