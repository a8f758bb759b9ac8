namespace IngestProxy.Workers.Pool;

/// <summary>Why a job that a worker had accepted got no answer.</summary>
/// <param name="Cause">What happened.</param>
/// <param name="ExitStatus">The worker's exit status, if it ended by itself.</param>
internal readonly record struct JobFailure(FailureCause Cause, int ExitStatus = 0)
{
    private const int StatusAfterSigkill = 128 + 9;

    /// <summary>Describes the death of a worker that the pool did not stop.</summary>
    /// <param name="status">The worker's exit status.</param>
    /// <param name="errors">The worker's standard error. It may quote the input, so none of it is kept.</param>
    public static JobFailure OfCrash(int status, string errors)
    {
        // A native build spells the overflow as one word.
        var hasOverflowed = errors
            .Replace(" ", "", StringComparison.Ordinal)
            .Contains("StackOverflow", StringComparison.OrdinalIgnoreCase);
        if (hasOverflowed)
        {
            return new JobFailure(FailureCause.StackOverflow, status);
        }

        return new JobFailure(status == StatusAfterSigkill ? FailureCause.Killed : FailureCause.Crashed, status);
    }
}

internal enum FailureCause
{
    TimedOut,
    Stalled,
    OutOfMemory,
    ResultTooLarge,
    StackOverflow,

    /// <summary>
    /// The worker was within its own limit, but other work had left too little of the container's memory.
    /// </summary>
    CrowdedOut,

    /// <summary>
    /// Another process killed the worker, or the container is too small for the job even when it runs alone.
    /// </summary>
    Killed,
    Crashed,
}
