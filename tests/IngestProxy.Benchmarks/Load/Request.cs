namespace IngestProxy.Benchmarks.Load;

/// <summary>A bulk of so many items, or a search, which is one.</summary>
internal sealed record Request(string Endpoint, byte[] Body, int Items)
{
    public const string Bulk = "_bulk", Search = "_search";
}
