namespace IngestProxy.Benchmarks.Load;

/// <summary>Where one side's requests go.</summary>
internal sealed record Route(Uri Server, string Index, string? Pipeline = null)
{
    public string PathOf(Request request) =>
        request.Endpoint.StartsWith('/')
            ? request.Endpoint
            : $"/{Index}/{request.Endpoint}{(Pipeline is null ? "" : $"?pipeline={Pipeline}")}";
}
