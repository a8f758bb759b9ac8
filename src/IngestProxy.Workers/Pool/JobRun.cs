using System.Buffers;
using System.Buffers.Binary;
using IngestProxy.Workers.Frames;

namespace IngestProxy.Workers.Pool;

/// <summary>
/// One job's exchange with a worker that has accepted it: the input goes there, and the answer comes back.
/// </summary>
internal sealed class JobRun<TResult>(
    Job<TResult> job,
    JobInputReader input,
    WorkerProcess worker,
    WorkerWatch watch,
    IdleWorkers idle
)
{
    // The shared pool would keep a larger buffer for each thread long after its one use.
    private const int LargestPooledAnswer = 4 << 20;

    private int _borrowed;

    /// <summary>Whether the exchange ended cleanly, so that the worker now waits for a new request.</summary>
    public bool IsWorkerReady { get; private set; }

    /// <summary>Whether the worker has answered that the job filled its heap.</summary>
    public bool HasFilledHeap { get; private set; }

    /// <exception cref="WorkerLostException">The worker died, was killed, or broke the protocol.</exception>
    public async Task<TResult> RunAsync(CancellationToken cancellation)
    {
        await SendRestOfInputAsync(cancellation);

        // The clocks start here, so that a slow source is not held against the job.
        watch.Start();
        await using var cancelled = cancellation.Register(worker.Kill);
        try
        {
            var frame = await FollowProgressAsync();
            await SocketThread.LeaveAsync();
            return await ReceiveAnswerAsync(frame);
        }
        catch (InvalidDataException fault)
        {
            IsWorkerReady = false;
            throw new WorkerLostException(fault);
        }
        finally
        {
            if (_borrowed > 0)
            {
                idle.Renew(_borrowed, wanted: 0);
            }
        }
    }

    private async Task SendRestOfInputAsync(CancellationToken cancellation)
    {
        while (!input.HasEnded)
        {
            await SocketThread.LeaveAsync();
            await ReadOrAbandonAsync(cancellation);
            await SendAsync(input.Frames);
        }
    }

    private async ValueTask ReadOrAbandonAsync(CancellationToken cancellation)
    {
        try
        {
            await input.ReadNextAsync(cancellation);
        }
        catch
        {
            try
            {
                await SendAsync(Frame.Encode(FrameKind.Abandon));
                IsWorkerReady = true;
            }
            catch (WorkerLostException)
            {
                // The source's own exception is the one that the caller needs.
            }

            throw;
        }
    }

    private async ValueTask SendAsync(ReadOnlyMemory<byte> frames)
    {
        watch.RestartStallClock();
        await worker.SendAsync(frames);
        watch.StopStallClock();
    }

    /// <returns>The first frame that is neither a report of progress nor a request for cores.</returns>
    private async ValueTask<Frame> FollowProgressAsync()
    {
        var report = new byte[sizeof(long)];
        var latest = 0L;
        while (true)
        {
            var frame = await worker.ReceivePrefixAsync();
            if (frame is { Kind: FrameKind.CoresWanted, PayloadLength: 1 })
            {
                await LendCoresAsync();
                continue;
            }

            if (frame is not { Kind: FrameKind.Progress, PayloadLength: sizeof(long) })
            {
                return frame;
            }

            await worker.ReceiveAsync(report);
            var progress = BinaryPrimitives.ReadInt64LittleEndian(report);
            if (progress != latest)
            {
                watch.RestartStallClock();
            }

            latest = progress;
        }
    }

    private async ValueTask LendCoresAsync()
    {
        var wanted = new byte[1];
        await worker.ReceiveAsync(wanted);
        _borrowed = idle.Renew(_borrowed, wanted[0]);
        watch.AllowMemoryOf(workers: 1 + _borrowed);
        await worker.SendAsync(Frame.Encode(FrameKind.CoresLent, body: [(byte)_borrowed]));
    }

    private async ValueTask<TResult> ReceiveAnswerAsync(Frame frame)
    {
        if (frame is { Kind: FrameKind.OutOfMemory or FrameKind.ResultTooLarge, PayloadLength: 0 })
        {
            IsWorkerReady = true;
            HasFilledHeap = frame.Kind is FrameKind.OutOfMemory;
            throw job.Explain(new JobFailure(HasFilledHeap ? FailureCause.OutOfMemory : FailureCause.ResultTooLarge));
        }

        // A healthy worker keeps to the limit by itself, but one whose memory a job has damaged may not.
        if (frame.Kind is not FrameKind.Result || frame.PayloadLength > job.Limits.MaxResultBytes)
        {
            throw new InvalidDataException($"The worker sent {frame.PayloadLength} bytes of {frame.Kind} out of turn.");
        }

        var length = (int)frame.PayloadLength;
        var isPooled = !job.KeepsBody && length <= LargestPooledAnswer;
        var buffer = isPooled ? ArrayPool<byte>.Shared.Rent(length) : GC.AllocateUninitializedArray<byte>(length);
        try
        {
            var payload = buffer.AsMemory(0, length);
            await worker.ReceiveAsync(payload);
            IsWorkerReady = true;
            return job.ReadAnswer(payload.Span[..frame.HeaderLength], payload[frame.HeaderLength..]);
        }
        finally
        {
            if (isPooled)
            {
                ArrayPool<byte>.Shared.Return(buffer);
            }
        }
    }
}
