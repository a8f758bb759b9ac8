using IngestProxy.Extraction;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;
using IngestProxy.Workers.Frames;
using IngestProxy.Workers.Pool;

namespace IngestProxy.Jobs;

/// <summary>
/// Has a worker do a step such as <c>xml</c> on one value. <see cref="TransformJobHandler"/> is the other side.
/// </summary>
internal sealed class TransformJob(TransformStep step, Stream input, ExtractionOptions workers, TimeSpan timeout)
    : Job<ReadOnlyMemory<byte>>
{
    public const string Name = "transform";

    private const string TimeSetting = $"{PipelineOptions.Section}:{nameof(PipelineOptions.WorkerTimeout)}";
    private const string MemorySetting = $"{ExtractionOptions.Section}:{nameof(ExtractionOptions.MaxMemoryBytes)}";
    private const string ResultSetting = $"{ExtractionOptions.Section}:{nameof(ExtractionOptions.MaxResultBytes)}";

    public override string Kind => Name;

    public override Stream Input => input;

    // A transform spends its time inside .NET's XML and regex engines, which report no progress.
    public override JobLimits Limits => new(timeout, StallTimeout: timeout, workers.MaxResultBytes);

    public override bool KeepsBody => true;

    public override ReadOnlyMemory<byte> ReadAnswer(ReadOnlySpan<byte> header, ReadOnlyMemory<byte> body)
    {
        var answer = HeaderJson.Read(header, TransformJson.Default.TransformAnswer);
        if (answer.Unavailable is { } reason)
        {
            throw new ExtractionUnavailableException(reason);
        }

        return body;
    }

    public override Exception Explain(JobFailure failure) =>
        failure.Cause switch
        {
            FailureCause.TimedOut or FailureCause.Stalled => PastLimit($"took more than {timeout:c}", TimeSetting),
            FailureCause.OutOfMemory => PastLimit(
                $"needs more than {workers.MaxMemoryBytes} bytes of memory",
                MemorySetting
            ),
            FailureCause.ResultTooLarge => PastLimit($"gives more than {workers.MaxResultBytes} bytes", ResultSetting),
            FailureCause.StackOverflow => Failed("crashed on this document, which is nested too deeply"),
            FailureCause.Killed => Failed("was killed on this document, perhaps because memory ran out"),
            _ => Failed($"crashed on this document (exit status {failure.ExitStatus})"),
        };

    protected override ReadOnlyMemory<byte> WriteRequest() =>
        HeaderJson.Write(step, TransformJson.Default.TransformStep);

    private IngestException PastLimit(string what, string setting) =>
        Failed($"{what} on this document; raise {setting} to allow more");

    private IngestException Failed(string what) => IngestException.IllegalArgument($"the [{step.Type}] step {what}");
}
