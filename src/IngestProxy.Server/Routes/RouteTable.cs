using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using IngestProxy.Http;
using static System.Diagnostics.CodeAnalysis.DynamicallyAccessedMemberTypes;

namespace IngestProxy.Routes;

/// <summary>Which route handles a request. The first line that matches decides.</summary>
internal sealed class RouteTable(IServiceProvider services)
{
    private readonly ConcurrentDictionary<Type, IRoute> _routes = new();

    public IRoute Find(string method, RequestTarget target) =>
        (method, target.Segments) switch
        {
            ("PUT" or "POST", ["_proxy", "upload", _, not ""]) or ("POST", ["_proxy", "upload", _]) =>
                Use<UploadRoute>(),
            ("PUT" or "POST", ["_proxy", "extract"]) => Use<ExtractRoute>(),

            // The cluster answers CORS preflights.
            ("OPTIONS", ["_proxy", "upload" or "extract", ..]) => Use<PassThroughRoute>(),
            (_, ["_proxy", ..]) => Use<HealthRoute>(),

            ("GET" or "POST", ["_ingest", "pipeline", "_simulate"]) => Use<SimulateRoute>(),
            ("GET" or "POST", ["_ingest", "pipeline", _, "_simulate"]) => Use<SimulateRoute>(),
            ("GET" or "POST", ["_ingest", "_simulate"] or ["_ingest", _, "_simulate"]) => Use<SimulateWriteRoute>(),
            ("GET", ["_ingest", "pipeline"] or ["_ingest", "pipeline", _]) => Use<GetPipelinesRoute>(),
            ("PUT", ["_ingest", "pipeline", not "_simulate"]) => Use<PutPipelineRoute>(),

            ("POST" or "PUT", ["_bulk"]) => Use<BulkRoute>(),
            ("POST" or "PUT", [var index, "_bulk"]) when IsIndex(index) => Use<BulkRoute>(),
            ("POST" or "PUT", [var index, "_doc" or "_create", not ""]) when IsIndex(index) => Use<DocumentRoute>(),
            ("POST", [var index, "_doc"]) when IsIndex(index) => Use<DocumentRoute>(),
            ("POST", [var index, "_update", not ""]) when IsIndex(index) => Use<UpdateRoute>(),

            ("PUT", [var index]) when IsIndex(index) => Use<DefineRoute>(),
            ("POST", [var index, "_rollover", ..]) when IsIndex(index) => Use<DefineRoute>(),
            ("PUT" or "POST", [var api, _, ..]) when IsTemplateApi(api) => Use<DefineRoute>(),
            ("PUT" or "POST", [_, "_mapping" or "_mappings"]) => Use<PutMappingRoute>(),
            ("GET", ["_mapping" or "_mappings"] or [_, "_mapping" or "_mappings"]) => Use<GetMappingsRoute>(),
            ("GET", [var index]) when IsIndex(index) || index == "_all" => Use<GetMappingsRoute>(),
            ("GET", [var api, ..]) when IsTemplateApi(api) => Use<GetMappingsRoute>(),

            ("GET", ["_nodes", .. { Length: <= 3 } rest]) when !rest.Any(IsNotNodeInfo) => Use<NodesRoute>(),
            ("GET", ["_cat", "plugins"]) when !target.IsOn("help") => Use<CatPluginsRoute>(),

            ("DELETE", [_, "_doc", _] or ["_search" or "_pit" or "_async_search", ..]) => Use<PassThroughRoute>(),
            ("PUT" or "DELETE", _) => Use<ChangeRoute>(),
            ("POST", ["_aliases" or "_data_stream", ..] or [.., "_restore"]) => Use<ChangeRoute>(),
            ("POST", [_, "_alias" or "_aliases" or "_clone" or "_shrink" or "_split", ..]) => Use<ChangeRoute>(),
            _ => Use<PassThroughRoute>(),
        };

    // No index's name starts with an underscore, and every API's does.
    private static bool IsIndex(string segment) => segment is [not '_', ..];

    private static bool IsTemplateApi(string segment) =>
        segment is "_template" or "_index_template" or "_component_template";

    private static bool IsNotNodeInfo(string segment) =>
        segment is "stats" or "usage" or "hot_threads" or "hotthreads" or "shutdown";

    private IRoute Use<[DynamicallyAccessedMembers(PublicConstructors)] TRoute>()
        where TRoute : IRoute =>
        _routes.GetOrAdd(
            typeof(TRoute),
            static (_, services) => ActivatorUtilities.CreateInstance<TRoute>(services),
            services
        );
}
