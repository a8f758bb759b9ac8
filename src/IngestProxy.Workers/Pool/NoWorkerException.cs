namespace IngestProxy.Workers.Pool;

/// <summary>No worker did the job, through no fault of the job. Sending it again later may succeed.</summary>
internal sealed class NoWorkerException(NoWorkerReason reason, string message) : Exception(message)
{
    public NoWorkerReason Reason { get; } = reason;
}

internal enum NoWorkerReason
{
    QueueFull,
    QueueTimedOut,
    CrowdedOut,
    CannotStart,
    ShutDown,
}
