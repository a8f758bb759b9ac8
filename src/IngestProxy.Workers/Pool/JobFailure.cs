namespace IngestProxy.Workers.Pool;

/// <summary>Why a job that a worker had accepted got no answer.</summary>
/// <param name="Cause">What happened.</param>
/// <param name="ExitStatus">Of a worker that ended by itself.</param>
internal readonly record struct JobFailure(FailureCause Cause, int ExitStatus = 0)
{
    private const int StatusAfterSigkill = 128 + 9;

    /// <summary>For a worker that the pool did not stop.</summary>
    /// <param name="status">Its exit status.</param>
    /// <param name="errors">What it printed. That may quote the input, so none of it is kept.</param>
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

    /// <summary>It was within its own limit, but other work had left too little of the container's memory.</summary>
    CrowdedOut,

    /// <summary>By someone else, or because the container is too small for the job even when it runs alone.</summary>
    Killed,
    Crashed,
}
