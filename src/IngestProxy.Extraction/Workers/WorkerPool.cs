using System.ComponentModel;
using Microsoft.Extensions.Logging;

namespace IngestProxy.Extraction.Workers;

/// <summary>Reads each file in a worker process, first come first served. A worker that hangs or dies costs only its own file.</summary>
internal sealed class WorkerPool : IDocumentExtractor, IAsyncDisposable
{
    // Far above a start on a busy machine, and apart from the settings, which are about files.
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(30);

    private readonly WorkerProgram _program;
    private readonly ExtractionOptions _options;
    private readonly ILogger _logger;
    private readonly SemaphoreSlim _places;
    private readonly Lock _lock = new();
    private readonly HashSet<WorkerProcess> _workers = [];

    // Last in, first out: a light load stays on the worker whose code is warm.
    private readonly Stack<WorkerProcess> _idle = [];
    private volatile bool _closed;
    private int _present;
    private long _lost;
    private long _grown;

    public WorkerPool(WorkerProgram program, ExtractionOptions options, ILogger logger)
    {
        (_program, _options, _logger) = (program, options, logger);
        Size = options.Workers > 0 ? options.Workers : WorkerCount.ForThisProcess(options.MaxMemoryBytes);
        _places = new SemaphoreSlim(Size);
    }

    /// <summary>How many files are read at once.</summary>
    public int Size { get; }

    /// <summary>How many files wait for a worker.</summary>
    public int Queued => Math.Max(0, Volatile.Read(ref _present) - Size);

    /// <summary>How many workers have died or were stopped in the middle of a file.</summary>
    public long Lost => Volatile.Read(ref _lost);

    /// <summary>How many workers were replaced after a file, for the memory that it left them with.</summary>
    public long Grown => Volatile.Read(ref _grown);

    /// <summary>Whether the limits on waiting apply. They are for callers who can come back later.</summary>
    public bool LimitsQueue { get; init; }

    /// <summary>Starts every worker now, so that no file waits for one.</summary>
    /// <exception cref="ExtractionUnavailableException">A worker cannot start.</exception>
    public Task WarmUpAsync() =>
        Task.WhenAll(Enumerable.Range(0, Size).Select(_ => ExtractAsync(Stream.Null, new ExtractionRequest(), CancellationToken.None)));

    public async Task<ExtractionResult> ExtractAsync(Stream file, ExtractionRequest request, CancellationToken cancellation)
    {
        try
        {
            await WaitForPlaceAsync(Interlocked.Increment(ref _present) - Size, cancellation);
            try
            {
                var worker = await EngageAsync(WorkerProtocol.RequestFrame(request, _options));
                worker.MayRunOcr |= request.OcrLanguages is not null;
                return await RunAsync(worker, file, cancellation);
            }
            finally
            {
                _places.Release();
            }
        }
        finally
        {
            Interlocked.Decrement(ref _present);
        }
    }

    /// <summary>Ends every worker. Files that are being read or are waiting fail as unavailable.</summary>
    public async ValueTask DisposeAsync()
    {
        lock (_lock)
        {
            if (_closed) return;
            _closed = true;
            foreach (var worker in _workers) worker.Kill();
        }

        for (var place = 0; place < Size; place++) await _places.WaitAsync();
        while (TakeIdle() is { } worker) await RetireAsync(worker);
        _places.Release(Size);
    }

    private async Task WaitForPlaceAsync(int position, CancellationToken cancellation)
    {
        if (LimitsQueue && position > _options.MaxQueuedFiles)
        {
            throw new QueueFullException($"{_options.MaxQueuedFiles} files are waiting for a worker", nameof(_options.MaxQueuedFiles));
        }

        if (!await _places.WaitAsync(LimitsQueue ? _options.QueueTimeout : Timeout.InfiniteTimeSpan, cancellation))
        {
            throw new QueueFullException($"No worker became free within {_options.QueueTimeout}", nameof(_options.QueueTimeout));
        }
    }

    private async Task<ExtractionResult> RunAsync(WorkerProcess worker, Stream file, CancellationToken cancellation)
    {
        var job = new WorkerJob(worker, _options);
        try
        {
            await using (job) return await job.RunAsync(file, cancellation);
        }
        catch (WorkerLostException)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_closed) throw Closed();
            var fault = job.Overrun is { } overrun
                ? new ExtractionException(ExtractionFailure.LimitExceeded, overrun)
                : new ExtractionException(ExtractionFailure.Crashed, DescribeCrash(await worker.EndAsync()));
            _logger.WorkerLost(worker.Id, fault.Message);
            throw fault;
        }
        finally
        {
            if (job is { IsSettled: true, HasGrown: false } && !worker.WasKilled)
            {
                lock (_lock) _idle.Push(worker);
            }
            else
            {
                Interlocked.Increment(ref job.IsSettled && !worker.WasKilled ? ref _grown : ref _lost);
                await RetireAsync(worker);
            }
        }
    }

    /// <summary>Finds a worker that accepts the request. None of the file has been read yet, so a dead one costs nothing.</summary>
    private async Task<WorkerProcess> EngageAsync(ReadOnlyMemory<byte> request)
    {
        while (!_closed && TakeIdle() is { } idle)
        {
            if (await AcceptsAsync(idle, request)) return idle;
            if (!_closed) _logger.WorkerDiedIdle(idle.Id);
            Interlocked.Increment(ref _lost);
            await RetireAsync(idle);
        }

        // Twice, because a signal to the process group still ends a worker in its first moments.
        for (var attempt = 1; ; attempt++)
        {
            var worker = Start();
            if (await AcceptsAsync(worker, request)) return worker;
            var (status, errors) = await worker.EndAsync();
            await RetireAsync(worker);
            if (attempt == 2) throw CannotStart($"It ended with status {status}. {errors}".TrimEnd());
        }
    }

    private static async Task<bool> AcceptsAsync(WorkerProcess worker, ReadOnlyMemory<byte> request)
    {
        await using var deadline = new Timer(_ => worker.Kill(), null, AnswerTimeout, Timeout.InfiniteTimeSpan);
        try
        {
            await worker.SendAsync(request);
            return await worker.ReceiveAsync((kind, _) => kind is FrameKind.Accepted);
        }
        catch (WorkerLostException)
        {
            return false;
        }
    }

    private WorkerProcess Start()
    {
        try
        {
            lock (_lock)
            {
                var worker = _closed ? throw Closed() : new WorkerProcess(_program, _options.MaxMemoryBytes);
                _workers.Add(worker);
                _logger.WorkerStarted(worker.Id);
                return worker;
            }
        }
        catch (Exception fault) when (fault is Win32Exception or IOException)
        {
            throw CannotStart(fault.Message);
        }
    }

    private WorkerProcess? TakeIdle()
    {
        lock (_lock) return _idle.TryPop(out var worker) ? worker : null;
    }

    private ValueTask RetireAsync(WorkerProcess worker)
    {
        lock (_lock) _workers.Remove(worker);
        return worker.DisposeAsync();
    }

    private ExtractionUnavailableException CannotStart(string reason)
    {
        _logger.WorkerDidNotStart(reason);
        return new ExtractionUnavailableException($"A worker process cannot start. {reason}");
    }

    private static ExtractionUnavailableException Closed() => new("The workers have been shut down.");

    // What the worker printed may quote the file, so it is only looked at. A native build spells the overflow as one word.
    private static string DescribeCrash((int Status, string Errors) end) => end.Status switch
    {
        _ when end.Errors.Replace(" ", "", StringComparison.Ordinal).Contains("StackOverflow", StringComparison.OrdinalIgnoreCase) =>
            "The parser crashed: the file is nested too deeply.",
        128 + 9 => "The parser was killed while it read the file, perhaps for want of memory.",
        _ => $"The parser crashed while it read the file (exit status {end.Status}).",
    };
}
