using System.Diagnostics;
using IngestProxy.Extraction;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;
using IngestProxy.Printing;

namespace IngestProxy.Telemetry;

/// <summary>Follows one document: counts it, gives it a span, and logs its failures.</summary>
/// <param name="logger">For the failures.</param>
/// <param name="index">As the write gave it.</param>
/// <param name="id">Null if the cluster is to choose one.</param>
internal sealed class DocumentReport(ILogger logger, string index, string? id) : IDocumentObserver, IDisposable
{
    // A foreach can hide a failure for each of a million values.
    private const int MaxHiddenLines = 10;

    // The cluster's own limit for an id.
    private const int MaxNameLength = 512;

    private readonly Activity? _span = ProxyTraces.StartChild("document");
    private string? _pipeline;
    private string? _type;
    private string _survival = "enriched";
    private string? _fileName;
    private int _files;
    private int _filesWithGaps;
    private int _hiddenOfFiles;
    private int _hiddenOfSteps;

    /// <summary>For a document that is only simulated. It is neither counted nor logged.</summary>
    public bool IsSilent { get; init; }

    public void EnteredPipeline(string id) => _pipeline ??= id;

    public void StartFile(string? name) => (_fileName, _files) = (name, _files + 1);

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

        if (result.Gaps != Gaps.None && ++_filesWithGaps <= MaxHiddenLines && logger.IsEnabled(LogLevel.Information))
        {
            var name = Printable(_fileName);
            var shownId = Printable(id);
            var shownIndex = Printable(index);
            var gaps = string.Join(", ", result.Gaps.Names());
            logger.FileHasGaps(name, shownId, shownIndex, gaps);
        }
    }

    public void Ignored(IngestException failure) =>
        Hide(failure, "failure_ignored", "goes on, as the failure is ignored");

    public void Handled(IngestException failure) => Hide(failure, "failure_handled", "goes to on_failure");

    /// <summary>The document goes on to the cluster.</summary>
    public void WentOn() => Finish(_survival);

    /// <summary>It is an update in a bulk whose file no pipeline will see.</summary>
    public void LeftFileUnread() => logger.UpdateLeftFileUnread(Printable(id), Printable(index));

    public void WasDropped() => Finish("dropped");

    public void Failed(IngestException failure)
    {
        Log(LogLevel.Warning, failure, "is not indexed");
        _span?.SetStatus(ActivityStatusCode.Error).SetTag("error.type", failure.Type);
        Finish(IsPassing(failure) ? "unavailable" : "failed");
    }

    public void Dispose() => _span?.Dispose();

    private static bool IsPassing(IngestException failure) => failure.Status is 429 or 502 or 503 or 504;

    private static string Printable(string? name) =>
        name is null ? "" : SafeText.Line(SafeText.Shortened(name, MaxNameLength));

    private static string AdviceFor(IngestException failure) =>
        failure.FileFault?.Failure switch
        {
            ExtractionFailure.Locked => "Send it with its password, or unlocked.",
            ExtractionFailure.LimitExceeded => "If the file is sound, raise that limit and send it again.",
            ExtractionFailure.NotInstalled => "Install what is missing, and send it again.",
            ExtractionFailure.Forbidden => "If such files are wanted, add the type to the rule, and send it again.",
            ExtractionFailure.Bug => "Event 2004 has the stack. Send the file again after an upgrade.",
            ExtractionFailure.Unreadable or ExtractionFailure.Crashed =>
                "Try the file with 'ingest-proxy extract', and send a sound copy.",
            _ when IsPassing(failure) =>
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

    // Pipelines lean on ignore_failure for fields that may be absent, which is no cause for alarm. A file without its
    // text is.
    private void Hide(IngestException failure, string outcome, string fate)
    {
        _survival = outcome;
        var (level, count) = failure.FileFault is null
            ? (LogLevel.Information, ++_hiddenOfSteps)
            : (LogLevel.Warning, ++_hiddenOfFiles);
        if (count <= MaxHiddenLines)
        {
            Log(level, failure, fate);
        }
    }

    // A step's message may quote the document, so only its type is told. A file's fault never does.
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

        // Of several files, a later step's failure may concern any.
        var concernsLastFile = failure.FileFault is not null || _files == 1;
        if (concernsLastFile && _fileName is not null)
        {
            problem = $"{problem} The file is [{Printable(_fileName)}].";
        }

        logger.DocumentFailed(level, shownId, shownIndex, fate, pipeline, step, problem, advice);
    }
}
