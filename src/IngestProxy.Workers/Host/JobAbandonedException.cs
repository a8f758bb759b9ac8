namespace IngestProxy.Workers.Host;

/// <summary>The pool could not send all of a job's input. A handler lets this exception pass.</summary>
internal sealed class JobAbandonedException() : Exception("The pool has abandoned the job.");
