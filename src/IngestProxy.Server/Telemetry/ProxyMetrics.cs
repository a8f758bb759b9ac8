using System.Diagnostics.Metrics;
using IngestProxy.Capacity;
using IngestProxy.Workers.Pool;

namespace IngestProxy.Telemetry;

/// <summary>
/// Defines every metric. Each label whose values come from callers or files has a bounded set of values.
/// </summary>
internal static class ProxyMetrics
{
    private static readonly Meter Meter = new(TelemetrySetup.Name);
    private static readonly LabelValues Pipelines = new();
    private static readonly LabelValues Types = new();

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries =
        [
            0.001,
            0.0025,
            0.005,
            0.01,
            0.025,
            0.05,
            0.1,
            0.25,
            0.5,
            1,
            2.5,
            5,
            10,
            30,
            60,
            180,
            600,
        ],
    };

    private static readonly Counter<long> Requests = Meter.CreateCounter<long>(
        "ingest_proxy.requests",
        "{request}",
        "Requests that were answered."
    );

    private static readonly Counter<long> Documents = Meter.CreateCounter<long>(
        "ingest_proxy.documents",
        "{document}",
        "Documents that the proxy worked on."
    );

    private static readonly Counter<long> Truncations = Meter.CreateCounter<long>(
        "ingest_proxy.truncations",
        "{file}",
        "Files whose text was cut at indexed_chars."
    );

    private static readonly Counter<long> Gaps = Meter.CreateCounter<long>(
        "ingest_proxy.gaps",
        "{file}",
        "Files that were not read whole, once for each reason."
    );

    private static readonly Histogram<double> Extractions = Meter.CreateHistogram(
        "ingest_proxy.extraction.duration",
        "s",
        "Time to read a file, with its wait for a worker.",
        advice: Seconds
    );

    private static readonly Histogram<double> UpstreamCalls = Meter.CreateHistogram(
        "ingest_proxy.upstream.duration",
        "s",
        "Time until the cluster's answer begins.",
        advice: Seconds
    );

    public static void Observe(WorkerPool workers, Func<long> spoolUsed, long spoolLimit)
    {
        Meter.CreateObservableGauge(
            "ingest_proxy.queue.depth",
            () => workers.Queued,
            "{file}",
            "Files that wait for a worker."
        );
        Meter.CreateObservableGauge(
            "ingest_proxy.workers",
            () => workers.Size,
            "{worker}",
            "How many files can be read at once."
        );
        Meter.CreateObservableGauge("ingest_proxy.spool.used", spoolUsed, "By", "Request bodies that are held.");
        Meter.CreateObservableGauge("ingest_proxy.spool.limit", () => spoolLimit, "By", "The most that may be held.");
        Meter.CreateObservableCounter<long>(
            "ingest_proxy.worker.restarts",
            () => [new(workers.Lost, Label("reason", "lost")), new(workers.Grown, Label("reason", "grown"))],
            "{restart}",
            "Workers that were replaced."
        );
    }

    public static void Observe(MemoryBudget memory)
    {
        Meter.CreateObservableGauge(
            "ingest_proxy.memory.used",
            () => memory.Report().Select(part => new Measurement<long>(part.UsedBytes, Label("use", part.Use))),
            "By",
            "What each share of the memory budget holds."
        );
        Meter.CreateObservableGauge(
            "ingest_proxy.memory.limit",
            () => memory.Report().Select(part => new Measurement<long>(part.LimitBytes, Label("use", part.Use))),
            "By",
            "The size of each share of the memory budget."
        );
        Meter.CreateObservableGauge(
            "ingest_proxy.memory.waiting",
            () => memory.Waiting,
            "{request}",
            "Requests that wait for memory."
        );
    }

    public static void CountRequest(string route, int status) =>
        Requests.Add(1, Label("route", route), Label("status", status));

    public static void CountDocument(string? pipeline, string? type, string outcome) =>
        Documents.Add(1, Label("pipeline", Pipelines.For(pipeline)), TypeLabel(type), Label("outcome", outcome));

    public static void CountTruncation(string? pipeline, string type) =>
        Truncations.Add(1, Label("pipeline", Pipelines.For(pipeline)), TypeLabel(type));

    public static void CountGap(string? pipeline, string type, string gap) =>
        Gaps.Add(1, Label("pipeline", Pipelines.For(pipeline)), TypeLabel(type), Label("gap", gap));

    public static void RecordExtraction(TimeSpan time, string? type, string outcome) =>
        Extractions.Record(time.TotalSeconds, TypeLabel(type), Label("outcome", outcome));

    public static void RecordUpstreamCall(TimeSpan time, string method, string status) =>
        UpstreamCalls.Record(time.TotalSeconds, Label("method", method), Label("status", status));

    // The label leaves out the media type's parameters, such as the charset.
    private static KeyValuePair<string, object?> TypeLabel(string? type) =>
        Label("type", Types.For(type?.Split(';')[0]));

    private static KeyValuePair<string, object?> Label(string name, object value) => new(name, value);
}
