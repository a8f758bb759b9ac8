using IngestProxy.Commands.Folders;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using IngestProxy.Http;

namespace IngestProxy.Commands.Feeds;

/// <summary>
/// The index that gets a feed's documents. It is the user's own: its mapping, templates and default pipeline apply.
/// </summary>
internal sealed class FeedIndex(ProxyCalls proxy, FeedJob job, FeedReport report)
    : BulkDelivery<FeedDocument>(
        proxy,
        new RequestTarget(RequestTarget.PathOf(job.Index, "_bulk")).With("pipeline", job.Pipeline).Raw,
        "records"
    )
{
    // How the engines say that a field was text in one record and an object in another.
    private static readonly string[] SignsOfTwoShapes =
    [
        "found a concrete value",
        "START_OBJECT",
        "Expected text at",
        "non object mapping",
        "to [ObjectMapper]",
        "must be of type object",
    ];

    /// <exception cref="CommandException">
    /// There is no answer, or the index is a folder's, in which no record could be found.
    /// </exception>
    public async Task CheckAsync(CancellationToken cancellation)
    {
        if (job.Pipeline is not (null or "_none"))
        {
            await RequirePipelineAsync(job.Pipeline, cancellation);
        }

        var path =
            $"{RequestTarget.PathOf(job.Index, "_mapping")}?filter_path=*.mappings._meta.{IndexFormat.VersionKey}";
        var answer = await Proxy.GetAsync(path, cancellation);

        // The first bulk creates it, and a key that may only write is enough for that.
        if (answer.Status is 404 or 403)
        {
            return;
        }

        if (Proxy.Require($"read the index [{job.Index}]", answer).Count > 0)
        {
            throw new CommandException(
                $"The index [{job.Index}] holds the files of a folder. Name another with --index."
            );
        }
    }

    public Task SendAsync(List<FeedDocument> documents, CancellationToken cancellation) =>
        DeliverAsync(documents, Note, cancellation);

    public Task RefreshAsync(CancellationToken cancellation) => Proxy.RefreshAsync(job.Index, cancellation);

    protected override Task WriteAsync(FeedDocument item, Stream body, CancellationToken cancellation) =>
        body.WriteAsync(item.Lines, cancellation).AsTask();

    protected override void NoteLost(FeedDocument item, string reason) => report.AddFailed(item.Place, reason);

    protected override Task RequireAnswerAsync(CancellationToken cancellation) => CheckAsync(cancellation);

    private void Note(FeedDocument document, BulkResult item)
    {
        if (item.Error is not { } error)
        {
            report.AddIndexed();
            return;
        }

        var cause = error.CausedBy?.Reason is { } inner ? $" ({inner})" : "";
        var reason = $"{error.Reason ?? error.Type}{cause}";
        var hint = SignsOfTwoShapes.Any(sign => reason.Contains(sign, StringComparison.Ordinal))
            ? ". An element is text in some records and an object in others. "
                + """Use --xml-options '{"force_content": true}' with a new index."""
            : "";
        report.AddFailed(document.Place, $"The cluster refused it: {reason}{hint}");
    }

    private async Task RequirePipelineAsync(string id, CancellationToken cancellation)
    {
        // A key that may not read pipelines may still use one.
        var answer = await Proxy.GetAsync(RequestTarget.PathOf("_ingest", "pipeline", id), cancellation);
        if (answer.Status == 404)
        {
            throw new CommandException($"There is no pipeline {id}.");
        }
    }
}
