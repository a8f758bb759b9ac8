using Elastic.Clients.Elasticsearch.Core.Bulk;
using Elastic.Clients.Elasticsearch.IndexManagement;
using IngestProxy.Commands.Folders;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using HttpMethod = Elastic.Transport.HttpMethod;

namespace IngestProxy.Commands.Feeds;

/// <summary>The index that gets a feed's documents. It is the user's own: its mapping, templates and default pipeline apply.</summary>
internal sealed class FeedIndex(ProxyConnection connection, string name, FeedReport report)
    : BulkDelivery<FeedDocument>(connection, $"{Uri.EscapeDataString(name)}/_bulk", "records")
{
    /// <exception cref="CommandException">There is no answer, or the index is a folder's, in which no record could be found.</exception>
    public async Task CheckAsync(CancellationToken cancellation)
    {
        var path = $"{Uri.EscapeDataString(name)}/_mapping?filter_path=*.mappings._meta.{IndexFormat.VersionKey}";
        var answer = await Connection.SendAsync<GetMappingResponse>(HttpMethod.GET, path, null, cancellation);

        // The first bulk creates it, and a key that may only write is enough for that.
        if (answer.ApiCallDetails.HttpStatusCode is 404 or 403) return;
        if (Connection.Require($"read the index {name}", answer).Mappings is { Count: > 0 })
        {
            throw new CommandException($"The index {name} holds the files of a folder. Name another with --index.");
        }
    }

    public Task SendAsync(List<FeedDocument> documents, CancellationToken cancellation) => DeliverAsync(documents, Note, cancellation);

    public Task RefreshAsync(CancellationToken cancellation) => Connection.RefreshAsync(name, cancellation);

    protected override Task WriteAsync(FeedDocument item, Stream body, CancellationToken cancellation) =>
        body.WriteAsync(item.Lines, cancellation).AsTask();

    protected override void NoteLost(FeedDocument item, string reason) => report.AddFailed(item.Place, reason);

    protected override Task RequireAnswerAsync(CancellationToken cancellation) => CheckAsync(cancellation);

    private void Note(FeedDocument document, ResponseItem item)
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
