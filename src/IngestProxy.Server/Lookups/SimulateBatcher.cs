using System.Text;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Lookups;

/// <summary>
/// Gathers the documents of one request that wait for the same delegated steps, and sends them in one <c>_simulate</c>.
/// One call is under way at a time, and what turns up meanwhile forms the next.
/// </summary>
/// <param name="pipeline">The inline pipeline, as JSON.</param>
/// <param name="send">
/// Sends a body and returns the answer. An error that the documents may have caused, such as 400 or 413, is returned
/// too.
/// </param>
internal sealed class SimulateBatcher(string pipeline, Func<OutputBuffer, Task<MapValue>> send)
{
    // A node holds a whole call and its answer on its heap.
    private const int MaxBytes = 4 << 20;

    private readonly Queue<PendingDocument> _waiting = new();
    private bool _sending;
    private ProxyException? _overload;

    public async Task<Value> SimulateAsync(MapValue document)
    {
        using var json = new OutputBuffer();
        JsonWriter.Write(document, json);
        var waiting = new PendingDocument(json);
        bool mustStartSending;
        lock (_waiting)
        {
            _waiting.Enqueue(waiting);
            mustStartSending = !_sending;
            _sending = true;
        }

        if (mustStartSending)
        {
            _ = SendAllAsync();
        }

        return await waiting.Result.Task;
    }

    private async Task SendAllAsync()
    {
        await Task.Yield(); // Lets the request's other documents join the first batch.
        while (TakeBatch() is { Length: > 0 } batch)
        {
            try
            {
                // After one batch was refused for overload, each further batch would only wait out the whole timeout
                // too.
                if (_overload is not null)
                {
                    throw new ProxyException(_overload.Status, _overload.ToIngestException().Type, _overload.Message);
                }

                await SendAsync(batch);
            }
            catch (Exception fault)
            {
                if (fault is ProxyException { Status: StatusCodes.Status429TooManyRequests } overload)
                {
                    _overload = overload;
                }

                foreach (var waiting in batch)
                {
                    waiting.Result.TrySetException(fault);
                }
            }
        }
    }

    private PendingDocument[] TakeBatch()
    {
        lock (_waiting)
        {
            List<PendingDocument> batch = [];
            var bytes = 0L;
            while (_waiting.TryPeek(out var next))
            {
                bytes += next.Json.Length;
                if (bytes > MaxBytes && batch.Count > 0)
                {
                    break;
                }

                batch.Add(_waiting.Dequeue());
            }

            _sending = batch.Count > 0;
            return [.. batch];
        }
    }

    private async Task SendAsync(PendingDocument[] batch)
    {
        MapValue answer;
        using (var body = new OutputBuffer())
        {
            body.Write(Encoding.UTF8.GetBytes($"{{\"pipeline\":{pipeline},\"docs\":["));
            foreach (var waiting in batch)
            {
                body.Append(waiting.Json);
                body.Write(waiting == batch[^1] ? "]}"u8 : ","u8);
            }

            answer = await send(body);
        }

        if (answer["docs"] is ListValue results && results.Count == batch.Length)
        {
            foreach (var (waiting, result) in batch.Zip(results))
            {
                waiting.Result.SetResult(result);
            }
        }
        else if (batch is [var alone])
        {
            var error = answer["error"] as MapValue ?? new MapValue { ["reason"] = answer["error"] };
            alone.Result.SetResult(new MapValue { ["error"] = error });
        }
        else
        {
            // One document can fail the whole call, as with an integer that the engine cannot write. Halving the batch
            // finds that document.
            await SendAsync(batch[..(batch.Length / 2)]);
            await SendAsync(batch[(batch.Length / 2)..]);
        }
    }

    private sealed class PendingDocument(OutputBuffer json)
    {
        public OutputBuffer Json { get; } = json;

        public TaskCompletionSource<Value> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
