using System.Buffers;
using System.Buffers.Binary;

namespace IngestProxy.Extraction.Workers;

/// <summary>One file's passage through a worker that has accepted it. Kills the worker at a limit on time or memory.</summary>
internal sealed class WorkerJob : IAsyncDisposable
{
    private const int BufferLength = 64 << 10;

    private static readonly TimeSpan MemoryInterval = TimeSpan.FromMilliseconds(50);

    private readonly WorkerProcess _worker;
    private readonly ExtractionOptions _options;
    private readonly Timer _stall;
    private readonly Timer _total;
    private readonly Timer _memory;
    private volatile bool _hasGrown;
    private volatile string? _overrun;
    private long _progress;

    public WorkerJob(WorkerProcess worker, ExtractionOptions options)
    {
        (_worker, _options) = (worker, options);
        _stall = new Timer(_ => Stop($"Reading the file made no progress for {options.StallTimeout}", nameof(options.StallTimeout)));
        _total = new Timer(_ => Stop($"Reading the file took more than {options.Timeout}", nameof(options.Timeout)));
        _memory = new Timer(_ => CheckMemory());
    }

    /// <summary>The message for the limit at which the worker was killed, if it was.</summary>
    public string? Overrun => _overrun;

    /// <summary>Whether the worker has been left waiting for a new request.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Whether the worker came so near its memory limit that what it still holds could fail the next file.</summary>
    public bool HasGrown => _hasGrown;

    /// <exception cref="WorkerLostException">The worker died or was killed.</exception>
    public async Task<ExtractionResult> RunAsync(Stream file, CancellationToken cancellation)
    {
        await SendFileAsync(file, cancellation);

        // The clocks start here, so that a slow source is not held against the file.
        _total.Change(_options.Timeout, Timeout.InfiniteTimeSpan);
        _stall.Change(_options.StallTimeout, Timeout.InfiniteTimeSpan);
        _memory.Change(MemoryInterval, MemoryInterval);
        await using var cancelled = cancellation.Register(_worker.Kill);
        while (true)
        {
            if (await _worker.ReceiveAsync(Interpret) is { } result) return result;
        }
    }

    public async ValueTask DisposeAsync()
    {
        // These wait for a running callback, so no kill can hit the worker's next file.
        await _stall.DisposeAsync();
        await _total.DisposeAsync();
        await _memory.DisposeAsync();
    }

    private async Task SendFileAsync(Stream file, CancellationToken cancellation)
    {
        const int Header = WorkerProtocol.HeaderLength, Room = BufferLength - (2 * Header);
        var buffer = ArrayPool<byte>.Shared.Rent(BufferLength);
        try
        {
            for (var count = Room; count == Room;)
            {
                count = await ReadOrAbandonAsync(file, buffer.AsMemory(Header, Room), cancellation);
                WorkerProtocol.WriteHeader(buffer, FrameKind.Data, count);
                WorkerProtocol.WriteHeader(buffer.AsSpan(Header + count), FrameKind.End, 0);
                await SendAsync(buffer.AsMemory(0, Header + count + (count < Room ? Header : 0)));
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private async ValueTask<int> ReadOrAbandonAsync(Stream file, Memory<byte> buffer, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            return await file.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation);
        }
        catch
        {
            try
            {
                await SendAsync(WorkerProtocol.Frame(FrameKind.Abandon));
                IsSettled = true;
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
        _stall.Change(_options.StallTimeout, Timeout.InfiniteTimeSpan);
        await _worker.SendAsync(frames);
        _stall.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    private ExtractionResult? Interpret(FrameKind kind, ArraySegment<byte> payload)
    {
        if (kind is FrameKind.Progress)
        {
            var progress = BinaryPrimitives.ReadInt64LittleEndian(payload);
            if (progress != _progress) _stall.Change(_options.StallTimeout, Timeout.InfiniteTimeSpan);
            _progress = progress;
            return null;
        }

        IsSettled = kind is FrameKind.Result or FrameKind.Failure or FrameKind.Unavailable;
        return kind switch
        {
            FrameKind.Result => WorkerProtocol.ReadResult(payload),
            FrameKind.Failure => throw WorkerProtocol.ReadFailure(payload),
            FrameKind.Unavailable => throw WorkerProtocol.ReadUnavailable(payload),
            _ => throw new InvalidDataException($"The worker sent {kind} out of turn."),
        };
    }

    private void CheckMemory()
    {
        var (held, limit) = (WorkerMemory.Of(_worker.Id), _options.MaxMemoryBytes);
        _hasGrown = held > limit / 2;
        if (held > limit) Stop($"Reading the file needs more than {limit} bytes of memory", nameof(_options.MaxMemoryBytes));
    }

    private void Stop(string cause, string setting)
    {
        _overrun ??= $"{cause}. Raise {ExtractionOptions.Section}:{setting} to allow more.";
        _worker.Kill();
    }
}
