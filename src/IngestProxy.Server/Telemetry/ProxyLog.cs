namespace IngestProxy.Telemetry;

/// <summary>The proxy's log lines. None holds a document's text, a query or credentials.</summary>
internal static partial class ProxyLog
{
    [LoggerMessage(
        EventId = 1001,
        Level = LogLevel.Information,
        Message = "Listening on {Urls}, in front of {Upstream}, with {Workers} workers."
    )]
    public static partial void Listening(this ILogger logger, string urls, string upstream, int workers);

    [LoggerMessage(
        EventId = 1002,
        Level = LogLevel.Error,
        Message = "A {Route} request failed unexpectedly. This is a bug: please report it."
    )]
    public static partial void RequestCrashed(this ILogger logger, Exception fault, string route);

    [LoggerMessage(
        EventId = 1003,
        Level = LogLevel.Warning,
        Message = "A {Route} request was answered with {Status}: {Reason}"
    )]
    public static partial void RequestNotServed(this ILogger logger, string route, int status, string reason);

    [LoggerMessage(
        EventId = 1004,
        Level = LogLevel.Information,
        Message = "Shutting down: taking requests for {Delay} more, then giving those under way {Timeout} to finish."
    )]
    public static partial void Draining(this ILogger logger, TimeSpan delay, TimeSpan timeout);

    [LoggerMessage(
        EventId = 1005,
        Level = LogLevel.Warning,
        Message = "Requests were still under way after {Timeout}, and were cut off. "
            + "Raise Shutdown:Timeout to give them longer."
    )]
    public static partial void DrainTimedOut(this ILogger logger, TimeSpan timeout);

    [LoggerMessage(
        EventId = 1006,
        Level = LogLevel.Warning,
        Message = "Node {Node} gets no requests until it answers again: {Problem}"
    )]
    public static partial void NodeDown(this ILogger logger, string node, string problem);

    [LoggerMessage(EventId = 1007, Level = LogLevel.Information, Message = "Node {Node} answers again.")]
    public static partial void NodeUp(this ILogger logger, string node);

    [LoggerMessage(
        EventId = 1008,
        Level = LogLevel.Warning,
        Message = "The cluster at {Node} cannot be used, so the proxy is not ready: {Problem}"
    )]
    public static partial void ClusterDown(this ILogger logger, string node, string problem);

    [LoggerMessage(
        EventId = 1009,
        Level = LogLevel.Warning,
        Message = "The body of a {Route} request did not arrive whole, so nothing of it was written."
    )]
    public static partial void UploadCutOff(this ILogger logger, string route);

    [LoggerMessage(
        EventId = 1103,
        Level = LogLevel.Warning,
        Message = "An update in a bulk stores a file unread in document [{Id}] of index [{Index}], "
            + "because pipelines do not see its [doc]. "
            + "Send it as an index action or a single _update, or set Pipelines:ExtractInUpdates."
    )]
    public static partial void UpdateLeftFileUnread(this ILogger logger, string id, string index);

    [LoggerMessage(
        EventId = 1101,
        Level = LogLevel.Warning,
        Message = "A write was forwarded unchanged, because {Reason}"
    )]
    public static partial void LookupForbidden(this ILogger logger, string reason);

    [LoggerMessage(
        EventId = 1102,
        Message = "Document [{Id}] for index [{Index}] {Fate}. Pipeline [{Pipeline}], step [{Step}]: {Problem} {Advice}"
    )]
    public static partial void DocumentFailed(
        this ILogger logger,
        LogLevel level,
        string id,
        string index,
        string fate,
        string pipeline,
        string step,
        string problem,
        string advice
    );

    [LoggerMessage(
        EventId = 1104,
        Level = LogLevel.Information,
        Message = "File [{Name}] of document [{Id}] for index [{Index}] was not read whole: {Gaps}."
    )]
    public static partial void FileHasGaps(this ILogger logger, string name, string id, string index, string gaps);
}
