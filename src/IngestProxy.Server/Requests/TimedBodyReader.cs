using System.Diagnostics;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;

namespace IngestProxy.Requests;

/// <summary>Reads a body from its client, with one time limit on each wait and another on the whole body.</summary>
internal sealed class TimedBodyReader(Stream body, RequestOptions options) : IDisposable
{
    private readonly CancellationTokenSource _deadline = new();
    private readonly long _began = Stopwatch.GetTimestamp();

    /// <returns>How many bytes were read; 0 at the end.</returns>
    /// <exception cref="ProxyException">The client is too slow.</exception>
    /// <exception cref="IngestException">The body cannot be decompressed.</exception>
    /// <exception cref="UploadCutOffException">The client has gone.</exception>
    public async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        var timeLeft = options.UploadTimeout - Stopwatch.GetElapsedTime(_began);
        var isLastWait = timeLeft < options.IdleTimeout;
        if (timeLeft <= TimeSpan.Zero)
        {
            throw TooSlow(isLastWait);
        }

        try
        {
            // Most reads find their bytes waiting, and need no timer.
            var read = body.ReadAsync(buffer, _deadline.Token);
            if (read.IsCompleted)
            {
                return await read;
            }

            _deadline.CancelAfter(isLastWait ? timeLeft : options.IdleTimeout);
            var count = await read;
            _deadline.CancelAfter(Timeout.InfiniteTimeSpan);
            return count;
        }
        catch (InvalidDataException)
        {
            throw IngestException.Parse("the body is not compressed as its Content-Encoding says, or is cut off");
        }
        catch (Exception fault) when (fault is IOException or OperationCanceledException)
        {
            throw _deadline.IsCancellationRequested ? TooSlow(isLastWait) : new UploadCutOffException(fault);
        }
        finally
        {
            await SocketThreads.LeaveAsync();
        }
    }

    public void Dispose() => _deadline.Dispose();

    private ProxyException TooSlow(bool isWholeBodyLate)
    {
        var reason = isWholeBodyLate
            ? $"the body did not arrive within the {options.UploadTimeout:c} of "
                + $"{RequestOptions.Section}:{nameof(options.UploadTimeout)}"
            : $"nothing of the body arrived for the {options.IdleTimeout:c} of "
                + $"{RequestOptions.Section}:{nameof(options.IdleTimeout)}";
        return new ProxyException(StatusCodes.Status408RequestTimeout, "timeout_exception", reason);
    }
}
