namespace IngestProxy.Http;

/// <summary>The paths of Elasticsearch 7 that name a mapping type, as in <c>/INDEX/_doc/ID/_update</c>.</summary>
internal static class TypedPaths
{
    /// <returns>The segments of the path that means the same without a type; null if this one names none.</returns>
    public static string[]? WithoutType(string[] segments) =>
        segments switch
        {
            // The path starts with an API, or its second segment is empty or an API.
            [['_', ..], ..] => null,
            [_, "" or (['_', ..] and not "_doc"), ..] => null,
            // A typed mapping names the type in its body and its look-up too, so it gets a path that no route matches.
            [var index, var type, "_mapping" or "_mappings"] => [index, "_mapping", type],
            [var index, _, var api] when IsApi(api) => [index, api],
            [var index, _, var id, ("_update" or "_create") and var api] => [index, api, id],
            [var index, not "_doc"] => [index, "_doc"],
            [var index, not "_doc", var id] => [index, "_doc", id],
            _ => null,
        };

    // Any other name is a document's id, even with an underscore at its start.
    private static bool IsApi(string segment) =>
        segment
            is "_bulk"
                or "_search"
                or "_msearch"
                or "_count"
                or "_mget"
                or "_termvectors"
                or "_mtermvectors"
                or "_delete_by_query"
                or "_update_by_query";
}
