using IngestProxy.Http;

namespace IngestProxy.Routes;

/// <summary>Which requests are ours.</summary>
internal static class RouteTable
{
    public static Route Classify(string method, RequestTarget target) => (method, target.Segments) switch
    {
        (_, ["_proxy", ..]) => Route.Own,
        ("GET" or "POST", ["_ingest", "pipeline", "_simulate"] or ["_ingest", "pipeline", _, "_simulate"]) => Route.Simulate,
        ("GET", ["_ingest", "pipeline"] or ["_ingest", "pipeline", _]) => Route.GetPipelines,
        ("PUT", ["_ingest", "pipeline", not "_simulate"]) => Route.PutPipeline,
        ("POST" or "PUT", ["_bulk"]) => Route.Bulk,
        ("POST" or "PUT", [var index, "_bulk"]) when IsIndex(index) => Route.Bulk,
        ("POST" or "PUT", [var index, "_doc" or "_create", not ""]) when IsIndex(index) => Route.Document,
        ("POST", [var index, "_doc"]) when IsIndex(index) => Route.Document,
        ("POST", [var index, "_update", not ""]) when IsIndex(index) => Route.Update,
        ("PUT", [var index]) when IsIndex(index) => Route.Define,
        ("POST", [var index, "_rollover", ..]) when IsIndex(index) => Route.Define,
        ("PUT" or "POST", ["_template" or "_index_template" or "_component_template", _, ..]) => Route.Define,
        ("PUT" or "POST", [_, "_mapping" or "_mappings"]) => Route.PutMapping,
        ("GET", ["_mapping" or "_mappings"] or [_, "_mapping" or "_mappings"] or ["_all" or [not '_', ..]]) => Route.GetMappings,
        ("GET", ["_template" or "_index_template" or "_component_template", ..]) => Route.GetMappings,
        ("GET", ["_nodes", .. { Length: <= 3 } rest]) when !rest.Any(IsNotInfo) => Route.Nodes,
        ("GET", ["_cat", "plugins"]) when !target.IsOn("help") => Route.CatPlugins,
        ("DELETE", [_, "_doc", _] or ["_search" or "_pit" or "_async_search", ..]) => Route.PassThrough,
        ("PUT" or "DELETE", _) => Route.Change,
        ("POST", ["_aliases" or "_data_stream", ..]) => Route.Change,
        ("POST", [_, "_alias" or "_aliases" or "_clone" or "_shrink" or "_split", ..] or [.., "_restore"]) => Route.Change,
        _ => Route.PassThrough,
    };

    private static bool IsNotInfo(string segment) => segment is "stats" or "usage" or "hot_threads" or "hotthreads" or "shutdown";

    // No index's name starts with an underscore, and every API's does.
    private static bool IsIndex(string segment) => segment is [not '_', ..];
}
