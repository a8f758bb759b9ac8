using System.Diagnostics;
using IngestProxy.Extraction;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Telemetry;

/// <summary>Times and traces each file, whatever becomes of its document.</summary>
internal sealed class MeasuredExtractor(IDocumentExtractor extractor) : IDocumentExtractor
{
    public async Task<ExtractionResult> ExtractAsync(
        Stream file,
        ExtractionRequest request,
        CancellationToken cancellation
    )
    {
        using var span = ProxyTraces.StartChild("extract");
        var start = Stopwatch.GetTimestamp();
        try
        {
            var result = await extractor.ExtractAsync(file, request, cancellation);
            span?.SetTag("ingest_proxy.type", result.ContentType).SetTag("ingest_proxy.truncated", result.Truncated);
            Record(result.ContentType, result.HadParser ? "extracted" : "no_parser");
            return result;
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            span?.SetStatus(ActivityStatusCode.Error);
            Record(null, OutcomeOf(fault));
            throw;
        }

        void Record(string? type, string outcome)
        {
            span?.SetTag("ingest_proxy.outcome", outcome);
            ProxyMetrics.RecordExtraction(Stopwatch.GetElapsedTime(start), type, outcome);
        }
    }

    private static string OutcomeOf(Exception fault) =>
        fault switch
        {
            ExtractionException { Failure: ExtractionFailure.Locked } => "locked",
            ExtractionException { Failure: ExtractionFailure.LimitExceeded } => "limit_exceeded",
            ExtractionException { Failure: ExtractionFailure.NotInstalled } => "not_installed",
            ExtractionException { Failure: ExtractionFailure.Forbidden } => "forbidden",
            ExtractionException { Failure: ExtractionFailure.Bug } => "parser_bug",
            // An IngestException here means that the value is not base64.
            ExtractionException or IngestException => "unreadable",
            _ => "unavailable",
        };
}
