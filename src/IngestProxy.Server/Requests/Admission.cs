using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Requests;

/// <summary>
/// Checks a caller's credentials with the cluster before the proxy does costly work, so that a caller whom the cluster
/// refuses costs no more than that refusal.
/// </summary>
internal sealed class Admission(CallerCheck callers, ClusterClient client)
{
    /// <param name="exchange">A request whose body has not been read, or only its start.</param>
    /// <param name="worksWithoutBody">Whether the cluster would act on this request even without its body.</param>
    /// <exception cref="CallerRefusedException">The cluster does not accept the caller.</exception>
    /// <exception cref="ProxyException">The cluster could not be asked, or was too busy to answer.</exception>
    public async ValueTask DemandAsync(Exchange exchange, bool worksWithoutBody = false)
    {
        var status = await callers.FindAsync(exchange.Caller);
        if (status is CallerStatus.Authenticated or CallerStatus.NotRefused)
        {
            return;
        }

        // A gateway may refuse the check of credentials and still allow the request. So the request itself is sent
        // without its body, where that does no harm. The caller then also gets the cluster's own words and headers.
        if (worksWithoutBody && status == CallerStatus.Forbidden)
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
