using System.Diagnostics;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Requests;

namespace IngestProxy.Writes;

/// <summary>What the enrichers of all requests share.</summary>
internal sealed record EnricherFactory(
    StepCompiler Compiler,
    IngestContextFactory Contexts,
    ClusterLookups Lookups,
    CallerCheck Callers,
    PlainWriteCache Plain,
    ILogger<Enricher> Logger)
{
    public Enricher For(Exchange exchange, RequestBody body, TailsLeft tails = TailsLeft.WithSteps) =>
        new(this, exchange, exchange.ArrivedAt, tails, usesCache: !MappingRefusal.CannotProtect(body.Bytes.Span));

    /// <summary>For documents that the cluster has refused: what was known of their way was out of date, or not enough.</summary>
    public Enricher ForRedo(Exchange exchange) => new(this, exchange, Stopwatch.GetTimestamp(), TailsLeft.None, usesCache: false);
}
