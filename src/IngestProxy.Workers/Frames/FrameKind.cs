namespace IngestProxy.Workers.Frames;

/// <summary>The frames of one job, in the order in which they are sent.</summary>
internal enum FrameKind : byte
{
    /// <summary>
    /// From the pool. Its header is a <see cref="JobHeader"/>, and its body is the job's own request.
    /// </summary>
    Request = 1,

    /// <summary>
    /// From the worker, before it looks at any input. Until then the pool has sent only the first piece of input and
    /// still holds that piece, so the job can go to another worker if this one turns out to be dead.
    /// </summary>
    Accepted,

    /// <summary>From the pool: a piece of the input.</summary>
    Data,

    /// <summary>From the pool: the input is complete.</summary>
    End,

    /// <summary>
    /// From the pool, in place of <see cref="End"/>: the input cannot be read, and no answer is wanted.
    /// </summary>
    Abandon,

    /// <summary>
    /// From the worker, at intervals. The body is a number that changes while the job makes progress.
    /// </summary>
    Progress,

    /// <summary>From the worker: the job's answer.</summary>
    Result,

    /// <summary>From the worker, in place of a result that is larger than the job allows.</summary>
    ResultTooLarge,

    /// <summary>From the worker, in place of a result: the job has filled its heap.</summary>
    OutOfMemory,

    /// <summary>
    /// From the worker, at any time before its answer. Its body says how many further cores the job could use.
    /// </summary>
    CoresWanted,

    /// <summary>
    /// From the pool, in reply to <see cref="CoresWanted"/>. The body says how many further cores the job may use until
    /// it asks again.
    /// </summary>
    CoresLent,
}
