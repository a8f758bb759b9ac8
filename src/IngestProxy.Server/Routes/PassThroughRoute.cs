using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>Handles every request that the proxy has no work for, by streaming it to the cluster.</summary>
internal class PassThroughRoute(PassThrough passThrough) : IRoute
{
    // This time is enough to deliver a request that has arrived whole. The node then sees the connection close, and
    // decides itself whether to go on.
    private static readonly TimeSpan TimeToDeliver = TimeSpan.FromSeconds(10);

    public virtual string Name => "PassThrough";

    public virtual bool ChangesPlans => false;

    public TimeSpan TimeAfterClientLeaves(Exchange exchange) => OnlyReads(exchange) ? TimeSpan.Zero : TimeToDeliver;

    public Task HandleAsync(Exchange exchange) => passThrough.ForwardAsync(exchange);

    // A node cancels a search when its connection closes, so a read is aborted as soon as its client leaves.
    private static bool OnlyReads(Exchange exchange) =>
        exchange.Context.Request.Method is "GET" or "HEAD"
        || exchange.Target.Segments
            is [.., "_search" or "_msearch" or "_count" or "_mget"]
                or [.., "_search" or "_msearch", _];
}
