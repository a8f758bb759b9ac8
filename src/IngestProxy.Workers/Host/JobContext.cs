using System.Text.Json.Serialization.Metadata;
using IngestProxy.Workers.Frames;

namespace IngestProxy.Workers.Host;

/// <summary>A job as its handler sees it: the request, the input, and the methods that answer.</summary>
internal sealed class JobContext(
    JobHeader header,
    ReadOnlyMemory<byte> request,
    JobInput input,
    Stream output,
    ProgressReporter reporter
)
{
    /// <summary>The job's input, which can be read once. The job's time limits start when the input ends.</summary>
    public Stream Input => input;

    /// <summary>The most that an answer's header and body may take together.</summary>
    public long MaxResultBytes => header.MaxResultBytes;

    public T ReadRequest<T>(JsonTypeInfo<T> serializer) => HeaderJson.Read(request.Span, serializer);

    /// <summary>
    /// Starts the periodic reports of progress. Call it once the input has been read. The reports are also how a busy
    /// worker learns that its pool has died.
    /// </summary>
    /// <param name="progress">
    /// Returns a number that changes while the job makes progress. It is called on another thread.
    /// </param>
    public void ReportProgress(Func<long> progress) =>
        reporter.Start(progress, TimeSpan.FromMilliseconds(header.StallMilliseconds));

    /// <summary>
    /// Asks the pool how many workers are idle, so that the job can use their cores and their memory.
    /// </summary>
    /// <param name="wanted">The most further cores that the job could use.</param>
    /// <returns>How many further cores the job may use until it asks again.</returns>
    public int BorrowCores(int wanted)
    {
        input.SkipRest();
        reporter.Send(Frame.Encode(FrameKind.CoresWanted, body: [(byte)Math.Clamp(wanted, 0, byte.MaxValue)]));
        return input.ReadLentCores();
    }

    /// <summary>Ends the job. An answer that is too large is not sent, and the job fails.</summary>
    public void Answer<T>(T answer, JsonTypeInfo<T> serializer, ReadOnlySpan<byte> body = default)
    {
        var json = HeaderJson.Write(answer, serializer).Span;
        var frame = new Frame(FrameKind.Result, json.Length, body.Length);
        if (frame.PayloadLength > MaxResultBytes)
        {
            RefuseAsTooLarge();
            return;
        }

        // The body may be large, so it is written directly and not copied behind the header.
        var start = new byte[Frame.PrefixLength + json.Length];
        frame.WritePrefix(start);
        json.CopyTo(start.AsSpan(Frame.PrefixLength));
        TakeOutput().Write(start);
        output.Write(body);
    }

    /// <summary>Ends a job whose answer is known to be larger than <see cref="MaxResultBytes"/>.</summary>
    public void RefuseAsTooLarge() => Refuse(FrameKind.ResultTooLarge);

    /// <summary>Ends the job with a frame that stands in place of a result.</summary>
    public void Refuse(FrameKind reason) => TakeOutput().Write(Frame.Encode(reason));

    private Stream TakeOutput()
    {
        reporter.Stop();
        input.SkipRest();
        return output;
    }
}
