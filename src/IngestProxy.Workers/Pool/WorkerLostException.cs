namespace IngestProxy.Workers.Pool;

/// <summary>The pipe to a worker broke, because the worker has died or has been killed.</summary>
internal sealed class WorkerLostException(Exception inner) : Exception("The worker has gone.", inner);
