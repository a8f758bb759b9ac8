using System.Text;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Remote;

namespace IngestProxy.Commands.Folders;

/// <summary>Sends bulks, and notes what became of each file.</summary>
internal sealed class FileSender(FileIndex index, FolderJob job, FolderPipeline pipeline, FolderReport report)
    : BulkDelivery<FileUpload>(index.Proxy, index.BulkPath(pipeline.Id), "files")
{
    private const string FileIsKept = "The pipeline must read the field data, and remove it as remove_binary does.";

    public async Task SendAsync(IEnumerable<string> paths, CancellationToken cancellation)
    {
        List<FileUpload> uploads = [];
        try
        {
            foreach (var path in paths)
            {
                try
                {
                    uploads.Add(new FileUpload(job, pipeline.Reading, path));
                }
                catch (Exception fault) when (IDisk.IsFault(fault))
                {
                    report.Add(FileOutcome.Failed, path, fault.Message);
                }
            }

            List<string> failures = [];
            await DeliverAsync(uploads, (upload, item) => Note(upload, item, failures), cancellation);

            // A failure that is not stored is only met again by the next run.
            if (failures.Count > 0)
            {
                await SendLinesAsync("store the failures", failures, cancellation);
            }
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

    protected override Task WriteAsync(FileUpload item, Stream body, CancellationToken cancellation) =>
        item.WriteAsync(body, cancellation);

    protected override void NoteLost(FileUpload item, string reason) =>
        report.Add(FileOutcome.Failed, item.Path, item.ReadFault ?? reason);

    protected override Task RequireAnswerAsync(CancellationToken cancellation) => index.ExistsAsync(cancellation);

    // Only a verdict on the file's own bytes will be the same next time. A parser that crashed, was killed or has a bug
    // may do better.
    private static bool IsForGood(BulkResult item) =>
        item.Error?.CausedBy?.Type is "encrypted_document_exception" or "unreadable_document_exception";

    private void Note(FileUpload upload, BulkResult item, List<string> failures)
    {
        if (item.Error is { } error)
        {
            var reason = (error.Type == "parse_exception" ? error.CausedBy?.Reason : null)
                ?? error.Reason
                ?? error.Type;
            if (reason.Contains("object mapping for [data]", StringComparison.Ordinal))
            {
                reason = FileIsKept;
            }

            report.Add(FileOutcome.Failed, upload.Path, reason);
            if (IsForGood(item) && !upload.HasChanged)
            {
                failures.Add(upload.LinesForFailure(reason));
            }

            return;
        }

        report.Add(FileOutcome.Indexed, upload.Path);
        if (upload.HasChanged)
        {
            report.Add(FileOutcome.Changing, upload.Path, "It changed while it was read, and will be sent again.");
        }
    }

    private Task<List<BulkResult>> SendLinesAsync(
        string purpose,
        IEnumerable<string> lines,
        CancellationToken cancellation
    )
    {
        var bytes = Encoding.UTF8.GetBytes(string.Concat(lines));
        return BackOff.RunAsync(AttemptAsync, (results, _) => results.Exists(result => result.IsBusy), cancellation);

        async Task<List<BulkResult>> AttemptAsync()
        {
            var reply = await Proxy.BulkAsync(
                index.BulkPath(pipeline: null),
                (body, token) => body.WriteAsync(bytes, token).AsTask(),
                cancellation
            );
            return Proxy.Require(purpose, reply, BulkResult.ReadAll);
        }
    }
}
