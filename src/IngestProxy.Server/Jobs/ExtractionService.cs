using IngestProxy.Extraction;
using IngestProxy.Extraction.Tika;
using IngestProxy.Workers.Pool;

namespace IngestProxy.Jobs;

/// <summary>Reads files in the workers, and also with a Tika Server if the settings name one.</summary>
internal sealed class ExtractionService : IDocumentExtractor, IAsyncDisposable
{
    private readonly TikaClient? _tika;
    private readonly IDocumentExtractor _extractor;

    public ExtractionService(JobRunner jobs)
    {
        var options = jobs.Options;
        Jobs = jobs;
        _tika = options.TikaUrl is null ? null : new TikaClient(options);
        _extractor = _tika is null ? jobs : new TikaExtractor(jobs, _tika, options.TikaMode);
    }

    public JobRunner Jobs { get; }

    public WorkerPool Workers => Jobs.Pool;

    public Task<ExtractionResult> ExtractAsync(
        Stream file,
        ExtractionRequest request,
        CancellationToken cancellation
    ) => _extractor.ExtractAsync(file, request, cancellation);

    public ValueTask DisposeAsync()
    {
        _tika?.Dispose();
        return Jobs.DisposeAsync();
    }
}
