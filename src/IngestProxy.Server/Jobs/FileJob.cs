using System.Runtime.InteropServices;
using IngestProxy.Extraction;
using IngestProxy.Workers.Frames;
using IngestProxy.Workers.Pool;

namespace IngestProxy.Jobs;

/// <summary>Has a worker read one file. <see cref="FileJobHandler"/> is the other side.</summary>
internal sealed class FileJob(Stream file, ExtractionRequest request, ExtractionOptions options) : Job<ExtractionResult>
{
    public const string Name = "file";

    public override string Kind => Name;

    /// <summary>If set, the worker opens the file at this location, and gets no input.</summary>
    public SharedFile.Location? Shared { get; init; }

    public override Stream Input => Shared is null ? file : Stream.Null;

    public override JobLimits Limits => new(options.Timeout, options.StallTimeout, options.MaxResultBytes);

    public override bool StartsProcesses => request.OcrLanguages is not null;

    /// <summary>
    /// Builds the reader of answers, which a first job would otherwise do only once its answer is there.
    /// </summary>
    public static void PrepareToRead() => HeaderJson.Read("{}"u8, FileJobJson.Default.FileAnswer);

    public override ExtractionResult ReadAnswer(ReadOnlySpan<byte> header, ReadOnlyMemory<byte> body) =>
        HeaderJson
            .Read(header, FileJobJson.Default.FileAnswer)
            .ToResult(new string(MemoryMarshal.Cast<byte, char>(body.Span)));

    public override Exception Explain(JobFailure failure) =>
        failure.Cause switch
        {
            FailureCause.TimedOut => PastLimit(
                $"Reading the file took more than {options.Timeout}",
                nameof(options.Timeout)
            ),
            FailureCause.Stalled => PastLimit(
                $"Reading the file made no progress for {options.StallTimeout}",
                nameof(options.StallTimeout)
            ),
            FailureCause.OutOfMemory => PastLimit(
                $"Reading the file needs more than {options.MaxMemoryBytes} bytes of memory",
                nameof(options.MaxMemoryBytes)
            ),
            FailureCause.ResultTooLarge => ExtractionException.ResultTooLarge(options.MaxResultBytes),
            FailureCause.StackOverflow => Crashed("The parser crashed: the file is nested too deeply."),
            FailureCause.Killed => Crashed(
                "The parser was killed while it read the file, perhaps because memory ran out."
            ),
            _ => Crashed($"The parser crashed while it read the file (exit status {failure.ExitStatus})."),
        };

    protected override ReadOnlyMemory<byte> WriteRequest()
    {
        var message = FileRequest.Of(request, options);
        if (Shared is { } shared)
        {
            (message.SharedPath, message.SharedStart, message.SharedLength) = shared;
        }

        return HeaderJson.Write(message, FileJobJson.Default.FileRequest);
    }

    private static ExtractionException PastLimit(string cause, string setting) =>
        new(ExtractionFailure.LimitExceeded, $"{cause}. Raise {ExtractionOptions.Section}:{setting} to allow more.");

    private static ExtractionException Crashed(string message) => new(ExtractionFailure.Crashed, message);
}
