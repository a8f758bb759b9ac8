using IngestProxy.Extraction.Tika;

namespace IngestProxy.Extraction.Workers;

/// <summary>Extraction as the settings have it: the workers, and beside them a Tika Server if one is named.</summary>
internal sealed class ExtractionService : IDocumentExtractor, IAsyncDisposable
{
    private readonly TikaClient? _tika;
    private readonly IDocumentExtractor _extractor;

    public ExtractionService(WorkerPool workers, ExtractionOptions options)
    {
        Workers = workers;
        _tika = options.TikaUrl is null ? null : new TikaClient(options);
        _extractor = _tika is null ? workers : new TikaExtractor(workers, _tika, options.TikaMode);
    }

    public WorkerPool Workers { get; }

    public Task<ExtractionResult> ExtractAsync(Stream file, ExtractionRequest request, CancellationToken cancellation) =>
        _extractor.ExtractAsync(file, request, cancellation);

    public ValueTask DisposeAsync()
    {
        _tika?.Dispose();
        return Workers.DisposeAsync();
    }
}
