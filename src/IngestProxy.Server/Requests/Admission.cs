using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Requests;

/// <summary>
/// Keeps a caller whom the cluster does not accept from costing more than the cluster's refusal does.
/// </summary>
internal sealed class Admission(CallerCheck callers, ClusterClient client)
{
    /// <param name="exchange">A request whose body has not been read, or only its start.</param>
    /// <param name="worksWithoutBody">Whether the cluster would act on this request even without its body.</param>
    /// <exception cref="CallerRefusedException">The cluster does not accept the caller.</exception>
    /// <exception cref="ProxyException">The cluster could not say.</exception>
    public async ValueTask DemandAsync(Exchange exchange, bool worksWithoutBody = false)
    {
        var standing = await callers.FindAsync(exchange.Caller);
        if (standing is not (CallerStatus.Unknown or CallerStatus.Forbidden))
        {
            return;
        }

        // A gateway may refuse that check and still allow the request. So the request itself decides, where it does no
        // harm without its body. That also gives the caller the cluster's own words and headers.
        if (worksWithoutBody && standing == CallerStatus.Forbidden)
        {
            return;
        }

        using var noBody = new OutputBuffer();
        var request = exchange.ToCluster(noBody) with { Target = exchange.Target.With("source", null) };
        var answer = worksWithoutBody
            ? (await callers.AskAsync(request.Headers)).Response
            : await client.LookUpAsync(request);
        if (answer.Status is StatusCodes.Status401Unauthorized or StatusCodes.Status403Forbidden)
        {
            throw new CallerRefusedException(answer);
        }

        answer.Dispose();
    }
}
