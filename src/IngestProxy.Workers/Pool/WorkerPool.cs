using System.ComponentModel;
using IngestProxy.Workers.Frames;
using Microsoft.Extensions.Logging;

namespace IngestProxy.Workers.Pool;

/// <summary>Runs each job in a worker process. A worker that hangs, grows or dies costs only its own job.</summary>
internal sealed class WorkerPool : IAsyncDisposable
{
    // How long a worker has to accept a job. It is far more than a start takes on a busy machine, and is separate from
    // the job's own limits, which depend on its input.
    private static readonly TimeSpan AcceptTimeout = TimeSpan.FromSeconds(30);

    private readonly WorkerProgram _program;
    private readonly PoolOptions _options;
    private readonly ILogger _logger;
    private readonly JobQueue _queue;
    private readonly IdleWorkers _lender;
    private readonly Lock _lock = new();
    private readonly HashSet<WorkerProcess> _workers = [];

    // Last in, first out: a light load stays on the worker whose code is warm.
    private readonly Stack<WorkerProcess> _idle = [];
    private volatile bool _closed;
    private long _lost;
    private long _grown;

    public WorkerPool(WorkerProgram program, PoolOptions options, ILogger logger)
    {
        _program = program;
        _options = options;
        _logger = logger;
        Size = options.Size > 0 ? options.Size : ContainerMemory.OfThisProcess().CountWorkers(options.MaxMemoryBytes);
        _queue = new JobQueue(Size, options);
        _lender = new IdleWorkers(() => _queue.Free);
    }

    /// <summary>How many jobs run at once.</summary>
    public int Size { get; }

    /// <summary>How many jobs wait for a worker.</summary>
    public int Queued => _queue.Waiting;

    /// <summary>How many workers have died or were stopped in the middle of a job.</summary>
    public long Lost => Volatile.Read(ref _lost);

    /// <summary>How many workers were replaced after a job because they still held too much memory.</summary>
    public long Grown => Volatile.Read(ref _grown);

    /// <summary>
    /// Runs a job when its turn has come. The job itself makes the exception for any failure of its own.
    /// </summary>
    /// <exception cref="NoWorkerException">No worker could take the job.</exception>
    public async Task<TResult> RunAsync<TResult>(Job<TResult> job, CancellationToken cancellation)
    {
        await _queue.EnterAsync(cancellation);
        try
        {
            // The first piece of input goes with the request, which spares a small job one exchange with its worker.
            using var input = new JobInputReader(job.Input);
            await input.ReadNextAsync(cancellation);
            var worker = await FindWorkerAsync(job, input.Frames);
            worker.MayHaveChildren |= job.StartsProcesses;
            return await RunOnAsync(worker, job, input, cancellation);
        }
        finally
        {
            _queue.Leave();
        }
    }

    /// <summary>Ends every worker. Jobs that are running or waiting get a <see cref="NoWorkerException"/>.</summary>
    public async ValueTask DisposeAsync()
    {
        lock (_lock)
        {
            if (_closed)
            {
                return;
            }

            _closed = true;
            foreach (var worker in _workers)
            {
                worker.Kill();
            }
        }

        await _queue.DrainAsync();
        while (TakeIdle() is { } worker)
        {
            await RetireAsync(worker);
        }
    }

    private async Task<TResult> RunOnAsync<TResult>(
        WorkerProcess worker,
        Job<TResult> job,
        JobInputReader input,
        CancellationToken cancellation
    )
    {
        var watch = new WorkerWatch(worker, job.Limits, _options);
        var run = new JobRun<TResult>(job, input, worker, watch, _lender);
        try
        {
            await using (watch)
            {
                return await run.RunAsync(cancellation);
            }
        }
        catch (WorkerLostException)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_closed)
            {
                throw Closed();
            }

            var (status, errors) = await worker.EndAsync();
            var failure = watch.ExceededLimit is { } exceeded
                ? new JobFailure(exceeded)
                : JobFailure.OfCrash(status, errors);
            var fault = failure.Cause == FailureCause.CrowdedOut ? CrowdedOut() : job.Explain(failure);
            _logger.WorkerLost(worker.Id, fault.Message);
            throw fault;
        }
        finally
        {
            await ReuseOrRetireAsync(worker, run, watch);
        }
    }

    private async ValueTask ReuseOrRetireAsync<TResult>(WorkerProcess worker, JobRun<TResult> run, WorkerWatch watch)
    {
        var isHealthy = run.IsWorkerReady && !worker.WasKilled;
        if (!isHealthy)
        {
            Interlocked.Increment(ref _lost);
            await RetireAsync(worker);
        }
        else if (watch.HasGrown || run.HasFilledHeap)
        {
            Interlocked.Increment(ref _grown);
            await RetireAsync(worker);
        }
        else
        {
            lock (_lock)
            {
                _idle.Push(worker);
            }
        }
    }

    /// <summary>
    /// Finds a worker that accepts the job. A dead worker costs the job nothing, because the same frames can be sent to
    /// the next.
    /// </summary>
    private async Task<WorkerProcess> FindWorkerAsync<TResult>(Job<TResult> job, ReadOnlyMemory<byte> firstInput)
    {
        while (!_closed && TakeIdle() is { } idle)
        {
            if (await AcceptsAsync(idle, job, firstInput))
            {
                return idle;
            }

            if (!_closed)
            {
                _logger.WorkerDiedIdle(idle.Id);
            }

            Interlocked.Increment(ref _lost);
            await RetireAsync(idle);
        }

        // A new worker gets two attempts, because a signal to the process group can still end one in its first moments.
        for (var attempt = 1; ; attempt++)
        {
            var worker = Start();
            if (await AcceptsAsync(worker, job, firstInput))
            {
                return worker;
            }

            var (status, errors) = await worker.EndAsync();
            await RetireAsync(worker);
            if (attempt == 2)
            {
                throw CannotStart($"It ended with status {status}. {errors}".TrimEnd());
            }
        }
    }

    private static async Task<bool> AcceptsAsync<TResult>(
        WorkerProcess worker,
        Job<TResult> job,
        ReadOnlyMemory<byte> firstInput
    )
    {
        await using var deadline = new Timer(_ => worker.Kill(), null, AcceptTimeout, Timeout.InfiniteTimeSpan);
        try
        {
            await worker.SendAsync(job.ToRequestFrame());
            await worker.SendAsync(firstInput);
            if (await worker.ReceivePrefixAsync() == new Frame(FrameKind.Accepted))
            {
                return true;
            }

            await SocketThread.LeaveAsync();
            return false;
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
                if (_closed)
                {
                    throw Closed();
                }

                var worker = new WorkerProcess(_program, _options.MaxMemoryBytes);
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
        lock (_lock)
        {
            return _idle.TryPop(out var worker) ? worker : null;
        }
    }

    private ValueTask RetireAsync(WorkerProcess worker)
    {
        lock (_lock)
        {
            _workers.Remove(worker);
        }

        return worker.DisposeAsync();
    }

    private NoWorkerException CannotStart(string reason)
    {
        _logger.WorkerDidNotStart(reason);
        return new NoWorkerException(NoWorkerReason.CannotStart, $"A worker process cannot start. {reason}");
    }

    private static NoWorkerException CrowdedOut() =>
        new(
            NoWorkerReason.CrowdedOut,
            "Other requests hold the memory that a worker needs for this document. Add memory or proxies."
        );

    private static NoWorkerException Closed() => new(NoWorkerReason.ShutDown, "The workers have been shut down.");
}
