using IngestProxy.Cluster;
using IngestProxy.Extraction;
using IngestProxy.Jobs;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Rules;
using IngestProxy.Telemetry;

namespace IngestProxy.Requests;

/// <summary>Gives the steps of one request their way to the workers and to the cluster.</summary>
internal sealed class IngestContextFactory(ExtractionService extraction, ClusterLookups lookups, RuleSet rules)
{
    /// <param name="caller">Who sent the request.</param>
    /// <param name="notBefore">Nothing that the steps learn of the cluster is older than this timestamp.</param>
    /// <param name="cancellation">None for a write, which is finished even if its client stops waiting.</param>
    public IngestContext Create(Caller caller, long notBefore, CancellationToken cancellation) =>
        Create(new ClusterView(lookups, caller, notBefore), cancellation);

    public IngestContext Create(IPipelineCluster cluster, CancellationToken cancellation) =>
        new(new FairShare(new MeasuredExtractor(extraction), new SemaphoreSlim(extraction.Workers.Size)), cluster, cancellation)
        {
            Rules = rules,
        };

    // The pool serves in order of arrival. A request that queues only as many files as there are workers keeps them all
    // busy, and still lets a small write in between the files of a huge bulk.
    private sealed class FairShare(IDocumentExtractor pool, SemaphoreSlim places) : IDocumentExtractor
    {
        private volatile QueueFullException? _refusal;

        public async Task<ExtractionResult> ExtractAsync(Stream file, ExtractionRequest request, CancellationToken cancellation)
        {
            await places.WaitAsync(cancellation);
            try
            {
                // Or each file of a bulk would wait out the whole time in turn.
                return _refusal is null
                    ? await pool.ExtractAsync(file, request, cancellation)
                    : throw new ExtractionUnavailableException(_refusal.Message);
            }
            catch (QueueFullException refusal)
            {
                _refusal = refusal;
                throw;
            }
            finally
            {
                places.Release();
                await SocketThreads.LeaveAsync();
            }
        }
    }
}
