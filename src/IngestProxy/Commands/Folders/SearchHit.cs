using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Folders;

/// <summary>One hit in the answer to a search.</summary>
internal sealed class SearchHit(MapValue hit)
{
    public string Id => hit["_id"]?.AsText() ?? "";

    public double Score => (hit["_score"] as NumberValue)?.Double ?? 0;

    public MapValue Source => hit["_source"] as MapValue ?? new MapValue();

    /// <summary>What <c>search_after</c> needs to go on after this hit.</summary>
    public Value? Sort => hit["sort"];

    /// <returns>Null unless this is the answer to a search.</returns>
    public static List<SearchHit>? ReadAll(MapValue answer) =>
        (answer.Find("hits", "hits") as ListValue)?.OfType<MapValue>().Select(hit => new SearchHit(hit)).ToList();

    /// <summary>The first value of one of the <c>docvalue_fields</c>.</summary>
    public Value? Field(string name) => hit.Find("fields", name) is ListValue and [var first, ..] ? first : null;

    /// <summary>All strings of one of the <c>docvalue_fields</c>.</summary>
    public IEnumerable<string> Fields(string name) => hit.Find("fields", name)?.Strings() ?? [];

    public bool Matches(string queryName) => hit["matched_queries"]?.Strings().Contains(queryName) == true;

    public List<SearchHit> InnerHits(string path) =>
        hit.Find("inner_hits", path) is MapValue inner ? ReadAll(inner) ?? [] : [];

    public IEnumerable<string> Highlights(string field) => hit.Find("highlight", field)?.Strings() ?? [];
}
