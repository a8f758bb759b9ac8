using IngestProxy.Cluster;
using IngestProxy.Jobs;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Rules;
using IngestProxy.Telemetry;

namespace IngestProxy.Requests;

/// <summary>Creates the context through which the steps of one request reach the workers and the cluster.</summary>
internal sealed class IngestContextFactory(
    ExtractionService extraction,
    ClusterLookups lookups,
    RuleSet rules,
    StepLimits limits
)
{
    private readonly TransformWorker _transforms = new(extraction.Jobs, limits.Options);

    /// <param name="caller">Who sent the request.</param>
    /// <param name="notBefore">Nothing that the steps learn of the cluster is older than this timestamp.</param>
    /// <param name="cancellation">
    /// Stops the steps. A write passes none, because it is finished even if its client stops waiting.
    /// </param>
    public IngestContext Create(Caller caller, long notBefore, CancellationToken cancellation) =>
        Create(new ClusterView(lookups, caller, notBefore), cancellation);

    public IngestContext Create(IPipelineCluster cluster, CancellationToken cancellation) =>
        new(new MeasuredExtractor(extraction), cluster, cancellation)
        {
            Rules = rules,
            Transforms = _transforms,
            Workers = new WorkerQuota(extraction.Workers.Size),
            Limits = limits,
        };
}
