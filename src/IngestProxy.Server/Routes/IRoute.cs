using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>
/// Handles one kind of request. <see cref="RouteTable"/> picks the route of a request, and creates one instance of each
/// route for all requests.
/// </summary>
internal interface IRoute
{
    /// <summary>The <c>route</c> label of its metrics and spans. Dashboards rely on it, so it never changes.</summary>
    string Name { get; }

    /// <summary>Whether the request may change which pipelines or attachment fields a write meets.</summary>
    bool ChangesPlans => false;

    /// <summary>
    /// How long the request goes on once its client has left. A request that only reads ends at once.
    /// </summary>
    TimeSpan TimeAfterClientLeaves(Exchange exchange) => TimeSpan.Zero;

    /// <summary>
    /// Answers the request. <see cref="Router"/> turns an exception into an error in the cluster's shape.
    /// </summary>
    Task HandleAsync(Exchange exchange);
}
