using System.Text;
using Elastic.Clients.Elasticsearch.Core.Bulk;
using IngestProxy.Folders.Disk;
using IngestProxy.Folders.Store;
using IngestProxy.Remote;
using IngestProxy.Terminal;

namespace IngestProxy.Folders.Indexing;

/// <summary>Sends bulks, and notes what became of each file.</summary>
internal sealed class BulkSender(FileIndex index, IndexJob job, RunReport report)
{
    private const int Busy = 429;

    public async Task SendAsync(IEnumerable<string> paths, CancellationToken cancellation)
    {
        List<FileUpload> uploads = [];
        try
        {
            foreach (var path in paths)
            {
                try
                {
                    uploads.Add(new FileUpload(job, path));
                }
                catch (Exception fault) when (IDisk.IsFault(fault))
                {
                    report.Add(FileOutcome.Failed, path, fault.Message);
                }
            }

            var waiting = uploads;
            await ProxyConnection.BackOffAsync(
                async () => waiting = await AttemptAsync(waiting, cancellation), (refused, _) => refused.Count > 0, cancellation);
            foreach (var upload in waiting) report.Add(FileOutcome.Failed, upload.Path, "The proxy or the cluster stayed too busy (429).");
        }
        finally
        {
            uploads.ForEach(upload => upload.Dispose());
        }
    }

    public async Task DeleteAsync(string[] paths, CancellationToken cancellation)
    {
        var lines = paths.Select(path => $"{{\"delete\":{{\"_id\":\"{IndexFormat.IdOf(job.Folder, path)}\"}}}}\n");
        foreach (var (path, item) in paths.Zip(await SendLinesAsync("delete the missing files", lines, cancellation)))
        {
            report.Add(item.Error is null ? FileOutcome.Deleted : FileOutcome.Failed, path, item.Error?.Reason);
        }
    }

    // Only a verdict on the file's own bytes will be the same next time. A parser that crashed or was killed may do better.
    private static bool IsForGood(ResponseItem item) =>
        item.Error?.CausedBy?.Type is "encrypted_document_exception" or "unreadable_document_exception";

    /// <returns>Those that were refused for now.</returns>
    private async Task<List<FileUpload>> AttemptAsync(List<FileUpload> uploads, CancellationToken cancellation)
    {
        if (uploads.Count == 0) return [];
        var answer = await index.BulkAsync(
            async (body, token) =>
            {
                foreach (var upload in uploads) await upload.WriteAsync(body, token);
            },
            hasFiles: true,
            cancellation);

        // A body that is too large, or a file that cannot be read to its end, must not cost the others their place.
        if (answer.ApiCallDetails.HttpStatusCode is 413 or null)
        {
            await index.ExistsAsync(cancellation); // Ends the run if the proxy has gone.
            if (uploads is not [var only])
            {
                var half = uploads.Count / 2;
                return [.. await AttemptAsync(uploads[..half], cancellation), .. await AttemptAsync(uploads[half..], cancellation)];
            }

            report.Add(FileOutcome.Failed, only.Path, only.ReadFault ?? index.Connection.Explain(answer));
            return [];
        }

        var items = index.Connection.Require("send the files", answer).Items;
        if (items.Count != uploads.Count) throw new CommandException($"{uploads.Count} files were sent, but {items.Count} were answered.");
        List<FileUpload> refused = [];
        List<string> failures = [];
        foreach (var (upload, item) in uploads.Zip(items))
        {
            if (item.Status == Busy)
            {
                refused.Add(upload);
            }
            else if (item.Error is { } error)
            {
                var reason = (error.Type == "parse_exception" ? error.CausedBy?.Reason : null) ?? error.Reason ?? error.Type;
                report.Add(FileOutcome.Failed, upload.Path, reason);
                if (IsForGood(item) && !upload.HasChanged) failures.Add(upload.LinesForFailure(reason));
            }
            else
            {
                report.Add(FileOutcome.Indexed, upload.Path);
                if (upload.HasChanged) report.Add(FileOutcome.Changing, upload.Path, "It changed while it was read, and will go again.");
            }
        }

        // A failure that is not stored is only met again by the next run.
        if (failures.Count > 0) await SendLinesAsync("store the failures", failures, cancellation);
        return refused;
    }

    private Task<IReadOnlyCollection<ResponseItem>> SendLinesAsync(
        string purpose, IEnumerable<string> lines, CancellationToken cancellation)
    {
        var bytes = Encoding.UTF8.GetBytes(string.Concat(lines));
        return ProxyConnection.BackOffAsync<IReadOnlyCollection<ResponseItem>>(
            async () => index.Connection.Require(
                purpose,
                    await index.BulkAsync((body, token) => body.WriteAsync(bytes, token).AsTask(), hasFiles: false, cancellation)).Items,
            (items, _) => items.Any(item => item.Status == Busy),
            cancellation);
    }
}
