using IngestProxy.Workers.Frames;

namespace IngestProxy.Workers.Pool;

/// <summary>One piece of work for a worker. Each kind of job has a subclass, and a handler in the worker.</summary>
/// <typeparam name="TResult">What the caller gets.</typeparam>
internal abstract class Job<TResult>
{
    /// <summary>The name under which the job's handler is registered.</summary>
    public abstract string Kind { get; }

    /// <summary>
    /// The job's input, which is read once, to its end. An exception from the stream reaches the caller unchanged.
    /// </summary>
    public abstract Stream Input { get; }

    public abstract JobLimits Limits { get; }

    /// <summary>Whether the job's handler may start processes, which must end with the worker.</summary>
    public virtual bool StartsProcesses => false;

    /// <summary>Whether the result refers to the answer's body. If it does not, the body's buffer is reused.</summary>
    public virtual bool KeepsBody => false;

    /// <summary>Turns the handler's answer into the result, or throws the error that the answer reports.</summary>
    public abstract TResult ReadAnswer(ReadOnlySpan<byte> header, ReadOnlyMemory<byte> body);

    /// <summary>
    /// The exception for a job that got no answer. Its message is logged, so it must not quote the input.
    /// </summary>
    public abstract Exception Explain(JobFailure failure);

    /// <summary>The frame that offers this job to a worker.</summary>
    public byte[] ToRequestFrame()
    {
        var header = new JobHeader
        {
            Kind = Kind,
            StallMilliseconds = (long)Limits.StallTimeout.TotalMilliseconds,
            MaxResultBytes = Limits.MaxResultBytes,
        };
        var json = HeaderJson.Write(header, PoolJson.Default.JobHeader);
        return Frame.Encode(FrameKind.Request, json.Span, WriteRequest().Span);
    }

    /// <summary>Writes the job's request as JSON: all that the handler needs beside the input.</summary>
    protected abstract ReadOnlyMemory<byte> WriteRequest();
}

/// <param name="Timeout">The time for the whole job, counted from the end of its input.</param>
/// <param name="StallTimeout">How long a worker may take no input, or report no progress.</param>
/// <param name="MaxResultBytes">The largest size of the answer's header and body together.</param>
internal readonly record struct JobLimits(TimeSpan Timeout, TimeSpan StallTimeout, int MaxResultBytes);
