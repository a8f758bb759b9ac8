using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>Every request that is not the proxy's. It is streamed to the cluster.</summary>
internal class PassThroughRoute(PassThrough passThrough) : IRoute
{
    // Enough to deliver a request that has arrived whole. The node then sees its own client leave, and decides.
    private static readonly TimeSpan TimeToDeliver = TimeSpan.FromSeconds(10);

    public virtual string Name => "PassThrough";

    public virtual bool ChangesPlans => false;

    public TimeSpan TimeAfterClientLeaves(Exchange exchange) => OnlyReads(exchange) ? TimeSpan.Zero : TimeToDeliver;

    public Task HandleAsync(Exchange exchange) => passThrough.ForwardAsync(exchange);

    // A node cancels a search when its connection closes, so that must happen at once.
    private static bool OnlyReads(Exchange exchange) =>
        exchange.Context.Request.Method is "GET" or "HEAD"
        || exchange.Target.Segments
            is [.., "_search" or "_msearch" or "_count" or "_mget"]
                or [.., "_search" or "_msearch", _];
}
