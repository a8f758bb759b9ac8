using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>
/// A route that reads a whole body and sends a change. As on a node, it finishes even if its client has left.
/// </summary>
internal interface IWritingRoute : IRoute
{
    TimeSpan IRoute.TimeAfterClientLeaves(Exchange exchange) => Timeout.InfiniteTimeSpan;
}
