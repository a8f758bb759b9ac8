using System.Runtime.InteropServices;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Workers.Frames;
using IngestProxy.Workers.Pool;

namespace IngestProxy.Jobs;

/// <summary>Has a worker read one file. <see cref="FileJobHandler"/> is the other side.</summary>
internal sealed class FileJob(Stream file, ExtractionRequest request, ExtractionOptions options) : Job<ExtractionResult>
{
    public const string Name = "file";

    public override string Kind => Name;

    public override Stream Input => file;

    public override JobLimits Limits => new(options.Timeout, options.StallTimeout, options.MaxResultBytes);

    public override bool StartsProcesses => request.OcrLanguages is not null;

    protected override ReadOnlyMemory<byte> WriteRequest()
    {
        var message = new FileRequest
        {
            Wanted = request with { Name = NullIfEmpty(request.Name), Password = NullIfEmpty(request.Password) },
            TesseractPath = StartsProcesses ? Tesseract.Locate(options.TesseractPath) : "",
            MaxEmbeddingDepth = options.MaxEmbeddingDepth,
            MaxArchiveEntries = options.MaxArchiveEntries,
            MaxInflatedBytes = options.MaxInflatedBytes,
        };
        return HeaderJson.Write(message, FileJson.Default.FileRequest);
    }

    public override ExtractionResult ReadAnswer(ReadOnlySpan<byte> header, ReadOnlyMemory<byte> body) =>
        HeaderJson.Read(header, FileJson.Default.FileAnswer) switch
        {
            { Result: { } result } => result with { Text = new string(MemoryMarshal.Cast<byte, char>(body.Span)) },
            { IsUnavailable: true } answer => throw new ExtractionUnavailableException(answer.Error),
            var answer => throw new ExtractionException(answer.Failure, answer.Error),
        };

    public override Exception Explain(JobFailure failure) => failure.Cause switch
    {
        FailureCause.TimedOut =>
            PastLimit($"Reading the file took more than {options.Timeout}", nameof(options.Timeout)),
        FailureCause.Stalled =>
            PastLimit($"Reading the file made no progress for {options.StallTimeout}", nameof(options.StallTimeout)),
        FailureCause.OutOfMemory => PastLimit(
            $"Reading the file needs more than {options.MaxMemoryBytes} bytes of memory",
            nameof(options.MaxMemoryBytes)),
        FailureCause.ResultTooLarge => ExtractionException.ResultTooLarge(options.MaxResultBytes),
        FailureCause.StackOverflow => Crashed("The parser crashed: the file is nested too deeply."),
        FailureCause.Killed => Crashed("The parser was killed while it read the file, perhaps for want of memory."),
        _ => Crashed($"The parser crashed while it read the file (exit status {failure.ExitStatus})."),
    };

    private static string? NullIfEmpty(string? text) => text is "" ? null : text;

    private static ExtractionException PastLimit(string cause, string setting) =>
        new(ExtractionFailure.LimitExceeded, $"{cause}. Raise {ExtractionOptions.Section}:{setting} to allow more.");

    private static ExtractionException Crashed(string message) => new(ExtractionFailure.Crashed, message);
}
