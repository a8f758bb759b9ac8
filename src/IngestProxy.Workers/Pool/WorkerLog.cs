using Microsoft.Extensions.Logging;

namespace IngestProxy.Workers.Pool;

internal static partial class WorkerLog
{
    [LoggerMessage(EventId = 2000, Level = LogLevel.Debug, Message = "Started worker {ProcessId}.")]
    public static partial void WorkerStarted(this ILogger logger, int processId);

    [LoggerMessage(EventId = 2001, Level = LogLevel.Error, Message = "No job can run until a worker starts. {Reason}")]
    public static partial void WorkerDidNotStart(this ILogger logger, string reason);

    [LoggerMessage(
        EventId = 2002,
        Level = LogLevel.Warning,
        Message = "Worker {ProcessId} died while idle. Another worker takes the job."
    )]
    public static partial void WorkerDiedIdle(this ILogger logger, int processId);

    [LoggerMessage(
        EventId = 2003,
        Level = LogLevel.Warning,
        Message = "Worker {ProcessId} is replaced, and its job fails. {Reason}"
    )]
    public static partial void WorkerLost(this ILogger logger, int processId, string reason);
}
