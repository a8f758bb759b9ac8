namespace IngestProxy.Benchmarks.Load;

/// <summary>A bulk of so many items, or any other request, which is one.</summary>
/// <param name="Endpoint">One of the route's index, or a whole path and query that start with a slash.</param>
/// <param name="Body">What is sent.</param>
/// <param name="Items">How many it counts for.</param>
internal sealed record Request(string Endpoint, byte[] Body, int Items)
{
    public const string Bulk = "_bulk",
        Search = "_search";
}
