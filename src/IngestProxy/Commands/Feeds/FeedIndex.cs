using IngestProxy.Commands.Folders;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using IngestProxy.Http;

namespace IngestProxy.Commands.Feeds;

/// <summary>The index that gets a feed's documents. It is the user's own: its mapping, templates and default pipeline apply.</summary>
internal sealed class FeedIndex(ProxyCalls proxy, string name, FeedReport report)
    : BulkDelivery<FeedDocument>(proxy, RequestTarget.PathOf(name, "_bulk"), "records")
{
    /// <exception cref="CommandException">There is no answer, or the index is a folder's, in which no record could be found.</exception>
    public async Task CheckAsync(CancellationToken cancellation)
    {
        var path = $"{RequestTarget.PathOf(name, "_mapping")}?filter_path=*.mappings._meta.{IndexFormat.VersionKey}";
        var answer = await Proxy.GetAsync(path, cancellation);

        // The first bulk creates it, and a key that may only write is enough for that.
        if (answer.Status is 404 or 403) return;
        if (Proxy.Require($"read the index {name}", answer).Count > 0)
        {
            throw new CommandException($"The index {name} holds the files of a folder. Name another with --index.");
        }
    }

    public Task SendAsync(List<FeedDocument> documents, CancellationToken cancellation) => DeliverAsync(documents, Note, cancellation);

    public Task RefreshAsync(CancellationToken cancellation) => Proxy.RefreshAsync(name, cancellation);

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
        report.AddFailed(document.Place, $"The cluster refused it: {error.Reason ?? error.Type}{cause}");
    }
}
