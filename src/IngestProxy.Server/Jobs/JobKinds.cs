using IngestProxy.Workers.Host;

namespace IngestProxy.Jobs;

/// <summary>The kinds of job that this program's workers do. A new kind adds one line.</summary>
internal static class JobKinds
{
    /// <summary>The environment variables that the handlers need.</summary>
    public static IReadOnlyList<string> Variables => ["TESSDATA_PREFIX"];

    public static Dictionary<string, JobHandler> Handlers =>
        new() { [FileJob.Name] = FileJobHandler.Handle, [TransformJob.Name] = TransformJobHandler.Handle };
}
