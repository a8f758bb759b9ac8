using System.Diagnostics;
using IngestProxy.Extraction;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;
using IngestProxy.Printing;

namespace IngestProxy.Telemetry;

/// <summary>Follows one document: counts it, gives it a span, and logs its failures.</summary>
/// <param name="logger">Logs the failures.</param>
/// <param name="index">The index that the write names.</param>
/// <param name="id">The document's id, or null if the cluster is to choose one.</param>
internal sealed class DocumentReport(ILogger logger, string index, string? id) : IDocumentObserver, IDisposable
{
    // A foreach can ignore or handle a failure for each of a million values, so only the first few are logged.
    private const int MaxLinesOfAKind = 10;

    // The cluster has the same limit for an id.
    private const int MaxNameLength = 512;

    private readonly Activity? _span = ProxyTraces.StartChild("document");
    private string? _pipeline;
    private string? _type;
    private string _outcomeIfSent = "enriched";
    private string? _fileName;
    private int _files;
    private int _filesWithGaps;
    private int _caughtFileFailures;
    private int _caughtStepFailures;

    /// <summary>Set for a document that is only simulated, which is neither counted nor logged.</summary>
    public bool IsSilent { get; init; }

    public void EnteredPipeline(string id) => _pipeline ??= id;

    public void StartFile(string? name)
    {
        _fileName = name;
        _files++;
    }

    public void ReadFile(ExtractionResult result)
    {
        _type ??= result.ContentType;
        if (IsSilent)
        {
            return;
        }

        if (result.Truncated)
        {
            ProxyMetrics.CountTruncation(_pipeline, result.ContentType);
        }

        foreach (var gap in result.Gaps.Names())
        {
            ProxyMetrics.CountGap(_pipeline, result.ContentType, gap);
        }

        if (result.Gaps == Gaps.None)
        {
            return;
        }

        _filesWithGaps++;
        if (_filesWithGaps <= MaxLinesOfAKind && logger.IsEnabled(LogLevel.Information))
        {
            var name = Printable(_fileName);
            var shownId = Printable(id);
            var shownIndex = Printable(index);
            var gaps = string.Join(", ", result.Gaps.Names());
            logger.FileHasGaps(name, shownId, shownIndex, gaps);
        }
    }

    public void Ignored(IngestException failure) =>
        RecordCaughtFailure(failure, "failure_ignored", "goes on, as the failure is ignored");

    public void Handled(IngestException failure) =>
        RecordCaughtFailure(failure, "failure_handled", "goes to on_failure");

    /// <summary>Records that the document is sent on to the cluster.</summary>
    public void WasSent() => Finish(_outcomeIfSent);

    /// <summary>Logs that the document is an update in a bulk, whose file no pipeline will see.</summary>
    public void LeftFileUnread() => logger.UpdateLeftFileUnread(Printable(id), Printable(index));

    public void WasDropped() => Finish("dropped");

    public void Failed(IngestException failure)
    {
        Log(LogLevel.Warning, failure, "is not indexed");
        _span?.SetStatus(ActivityStatusCode.Error).SetTag("error.type", failure.Type);
        Finish(IsTemporary(failure) ? "unavailable" : "failed");
    }

    public void Dispose() => _span?.Dispose();

    private static bool IsTemporary(IngestException failure) => failure.Status is 429 or 502 or 503 or 504;

    private static string Printable(string? name) =>
        name is null ? "" : SafeText.Line(SafeText.Shortened(name, MaxNameLength));

    private static string AdviceFor(IngestException failure) =>
        failure.FileFault?.Failure switch
        {
            ExtractionFailure.Locked => "Send it with its password, or unlocked.",
            ExtractionFailure.LimitExceeded => "If the file is not damaged, raise that limit and send it again.",
            ExtractionFailure.NotInstalled => "Install what is missing, and send it again.",
            ExtractionFailure.Forbidden => "If such files are wanted, add the type to the rule, and send it again.",
            ExtractionFailure.Bug => "Event 2004 has the stack. Send the file again after an upgrade.",
            ExtractionFailure.Unreadable or ExtractionFailure.Crashed =>
                "Try the file with 'ingest-proxy extract', and send an undamaged copy.",
            _ when IsTemporary(failure) =>
                "Send it again later. If this lasts, check the cluster, the queue and the spool.",
            _ => "For the reason, see the answer to the write, or run the document through _simulate?verbose.",
        };

    private void Finish(string outcome)
    {
        if (!IsSilent)
        {
            ProxyMetrics.CountDocument(_pipeline, _type, outcome);
        }

        _span
            ?.SetTag("ingest_proxy.index", Printable(index))
            .SetTag("ingest_proxy.id", Printable(id))
            .SetTag("ingest_proxy.pipeline", Printable(_pipeline))
            .SetTag("ingest_proxy.outcome", outcome);
    }

    // Pipelines rely on ignore_failure for fields that may be absent, so a step's failure is only information. A file
    // that loses its text is worth a warning.
    private void RecordCaughtFailure(IngestException failure, string outcome, string fate)
    {
        _outcomeIfSent = outcome;
        if (failure.FileFault is null)
        {
            _caughtStepFailures++;
            LogUnlessTooMany(LogLevel.Information, _caughtStepFailures);
        }
        else
        {
            _caughtFileFailures++;
            LogUnlessTooMany(LogLevel.Warning, _caughtFileFailures);
        }

        void LogUnlessTooMany(LogLevel level, int count)
        {
            if (count <= MaxLinesOfAKind)
            {
                Log(level, failure, fate);
            }
        }
    }

    // A step's message may quote the document, so only its type is logged. A file's fault never quotes the document.
    private void Log(LogLevel level, IngestException failure, string fate)
    {
        if (IsSilent || !logger.IsEnabled(level))
        {
            return;
        }

        var shownIndex = Printable(index);
        var shownId = Printable(id);
        var pipeline = Printable(failure.Step?.Pipeline ?? _pipeline);
        var step = Printable(failure.Step?.Type);
        var problem = Printable(failure.FileFault?.Message ?? $"{failure.Type}.");
        var advice = AdviceFor(failure);

        // In a document with several files, a later step's failure may concern any of them, so no file is named.
        var concernsLastFile = failure.FileFault is not null || _files == 1;
        if (concernsLastFile && _fileName is not null)
        {
            problem = $"{problem} The file is [{Printable(_fileName)}].";
        }

        logger.DocumentFailed(level, shownId, shownIndex, fate, pipeline, step, problem, advice);
    }
}
