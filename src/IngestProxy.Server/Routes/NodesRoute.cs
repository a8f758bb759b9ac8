using System.Net;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>
/// <c>_nodes</c>, as a cluster with both processors would answer it at the proxy's address. Applications look for the
/// plugin before they send files, and a sniffing client must not find its way around the proxy.
/// </summary>
internal sealed class NodesRoute(ClusterClient client) : IRoute
{
    public const string PluginName = "ingest-attachment";
    public const string PluginDescription = "The attachment processor, run by ingest-proxy";

    // csharpier-ignore
    private static readonly string[] KindsOfInformation =
    [
        "settings", "os", "process", "jvm", "thread_pool", "transport", "http", "plugins", "ingest", "aggregations",
        "indices",
    ];

    public string Name => "Nodes";

    public async Task HandleAsync(Exchange exchange)
    {
        var request = exchange.ToClusterForJson(null);
        var filter = FilterPath.Widened(
            exchange.Target[FilterPath.Parameter],
            "nodes.*.version",
            "nodes.*.plugins.name",
            "nodes.*.ingest.processors.type"
        );
        using var response = await client.SendAsync(
            request with
            {
                Target = request.Target.With(FilterPath.Parameter, filter),
            },
            exchange.Context.RequestAborted
        );
        if (
            response is not { Status: StatusCodes.Status200OK, Json: { } answer }
            || answer["nodes"] is not MapValue nodes
        )
        {
            await exchange.RelayAsync(response);
            return;
        }

        var address = AddressOf(exchange.Context);
        foreach (var node in nodes.Select(entry => entry.Value).OfType<MapValue>())
        {
            // A filter leaves an empty list out, and the proxy's plugin may be the node's only one.
            if (filter is not null && AsksForPlugins(exchange.Target))
            {
                node["plugins"] ??= new ListValue();
            }

            AddProxyTo(node, address, exchange.Engine);
        }

        await exchange.AnswerAsync(response.Status, answer, response);
    }

    private static void AddProxyTo(MapValue node, string address, Engine engine)
    {
        if (node["plugins"] is ListValue plugins && !Has(plugins, "name", PluginName))
        {
            plugins.Add(Plugin(node, engine));
        }

        if (node["ingest"] is MapValue ingest && ingest["processors"] is ListValue processors)
        {
            ingest["processors"] = WithOwnProcessors(processors);
        }

        if (node["http"] is MapValue http)
        {
            http["publish_address"] = address;
            http["bound_address"] = new ListValue { address };
        }
    }

    // The last segment names the kinds of information, unless it names nodes.
    private static bool AsksForPlugins(RequestTarget target)
    {
        var kinds = target.Segments[^1].Split(',');
        var namesKinds =
            target.Segments.Length > 2 || (target.Segments.Length == 2 && kinds.All(KindsOfInformation.Contains));
        return !namesKinds || kinds.Contains("plugins") || kinds.Contains("_all");
    }

    // The address at which this client reached the proxy is the only one known to work for the client.
    private static string AddressOf(HttpContext context)
    {
        var host = context.Request.Host;
        if (!host.HasValue)
        {
            return new IPEndPoint(context.Connection.LocalIpAddress!, context.Connection.LocalPort).ToString();
        }

        var defaultPort = context.Request.IsHttps ? 443 : 80;
        return $"{host.Host}:{host.Port ?? defaultPort}";
    }

    private static bool Has(ListValue list, string key, string value) =>
        list.Any(entry => (entry as MapValue)?[key]?.AsText() == value);

    private static ListValue WithOwnProcessors(ListValue processors)
    {
        var missingTypes = ExtractionProcessors.Types.Where(type => !Has(processors, "type", type));
        var all = processors.Concat(missingTypes.Select(type => new MapValue { ["type"] = type }));
        return new ListValue(
            all.OrderBy(processor => (processor as MapValue)?["type"]?.AsText(), StringComparer.Ordinal)
        );
    }

    // A real plugin has its node's version, and the typed clients demand every one of these keys.
    private static MapValue Plugin(MapValue node, Engine engine) =>
        new()
        {
            ["name"] = PluginName,
            ["version"] = node["version"],
            ["elasticsearch_version"] = node["version"],
            ["opensearch_version"] = engine.IsOpenSearch ? node["version"] : null,
            ["java_version"] = "17",
            ["description"] = PluginDescription,
            ["classname"] = "",
            ["extended_plugins"] = new ListValue(),
            ["has_native_controller"] = false,
            ["licensed"] = false,
            ["type"] = engine.IsElastic ? new TextValue("isolated") : null,
        };
}
