using IngestProxy.Extraction;
using IngestProxy.Pipelines;
using IngestProxy.Printing;
using IngestProxy.Workers.Pool;

namespace IngestProxy.Jobs;

/// <summary>
/// The pool of workers as the <c>Extraction</c> settings describe it. Its refusals name those settings.
/// </summary>
internal sealed class JobRunner : IDocumentExtractor, IAsyncDisposable
{
    /// <summary>
    /// The category of the workers' log. Operators name it in their <c>Logging</c> settings, so it stays the same when
    /// the code is renamed.
    /// </summary>
    public const string LogCategory = "IngestProxy.Extraction.Workers.WorkerPool";

    private const int LongestLoggedName = 512;

    private readonly ILogger _logger;
    private volatile bool _sharesFiles = OperatingSystem.IsLinux();

    /// <param name="program">Starts a worker.</param>
    /// <param name="options">The settings.</param>
    /// <param name="logger">Logs the starts and deaths of workers.</param>
    /// <param name="limitsQueue">
    /// Whether the limits on waiting apply. They suit callers that can try again later.
    /// </param>
    public JobRunner(WorkerProgram program, ExtractionOptions options, ILogger logger, bool limitsQueue = false)
    {
        var pool = new PoolOptions(options.Workers, options.MaxMemoryBytes);
        if (limitsQueue)
        {
            pool = pool with
            {
                MaxQueuedJobs = options.MaxQueuedFiles,
                QueueTimeout = options.QueueTimeout,
                Container = ContainerMemory.OfThisProcess(),
            };
        }

        Pool = new WorkerPool(program with { JobVariables = JobKinds.Variables }, pool, logger);
        Options = options;
        _logger = logger;
        _ = Task.Run(FileJob.PrepareToRead);
    }

    public WorkerPool Pool { get; }

    public ExtractionOptions Options { get; }

    /// <summary>Starts every worker now, so that no job waits for one.</summary>
    /// <exception cref="ExtractionUnavailableException">A worker cannot start.</exception>
    public Task WarmUpAsync() =>
        Task.WhenAll(
            Enumerable
                .Range(0, Pool.Size)
                .Select(_ => ExtractAsync(Stream.Null, new ExtractionRequest(), CancellationToken.None))
        );

    public async Task<ExtractionResult> ExtractAsync(
        Stream file,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        try
        {
            var result = await ReadInWorkerAsync(file, request, cancellation);
            if (result.BugStack is { } stack)
            {
                LogBug(request, stack);
            }

            return result;
        }
        catch (ExtractionException fault) when (fault.BugStack is { } stack)
        {
            LogBug(request, stack);
            throw;
        }
    }

    /// <exception cref="ExtractionUnavailableException">No worker could take the job.</exception>
    public async Task<TResult> RunAsync<TResult>(Job<TResult> job, CancellationToken cancellation)
    {
        try
        {
            return await Pool.RunAsync(job, cancellation);
        }
        catch (NoWorkerException refusal)
        {
            throw refusal.Reason switch
            {
                NoWorkerReason.QueueFull => QueueRefusal(
                    $"{Options.MaxQueuedFiles} files are waiting for a worker",
                    nameof(Options.MaxQueuedFiles)
                ),
                NoWorkerReason.QueueTimedOut => QueueRefusal(
                    $"No worker became free within {Options.QueueTimeout}",
                    nameof(Options.QueueTimeout)
                ),
                _ => new ExtractionUnavailableException(refusal.Message),
            };
        }
    }

    public ValueTask DisposeAsync() => Pool.DisposeAsync();

    private async Task<ExtractionResult> ReadInWorkerAsync(
        Stream file,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        if (_sharesFiles && SharedFile.Locate(file) is { } location)
        {
            try
            {
                return await RunAsync(new FileJob(file, request, Options) { Shared = location }, cancellation);
            }
            catch (SharedFileException)
            {
                _sharesFiles = false;
            }
        }

        return await RunAsync(new FileJob(file, request, Options), cancellation);
    }

    private void LogBug(ExtractionRequest request, string stack)
    {
        var name = SafeText.Line(SafeText.Shortened(request.Name ?? "", LongestLoggedName));
        _logger.ParserHasBug(name, SafeText.Line(stack));
    }

    private static QueueFullException QueueRefusal(string cause, string setting) =>
        new($"{cause}. Add workers or proxies, or raise {ExtractionOptions.Section}:{setting}.");
}
