using System.CommandLine;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Feeds;
using IngestProxy.Commands.Folders;
using IngestProxy.Commands.Options;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using IngestProxy.Settings;

namespace IngestProxy.Commands;

/// <summary><c>ingest-proxy index PATH</c>: makes a folder's files searchable through the proxy, or the records of an XML feed.</summary>
internal static class IndexCommand
{
    public static Command Create()
    {
        var source = new Argument<string[]>("PATH")
        {
            Description = "A folder, with all that is under it. With --records, an XML feed, or - for standard input.",
            Arity = ArgumentArity.OneOrMore,
        };
        var dryRun = new Option<bool>("--dry-run") { Description = "Say what would be sent and deleted, and change nothing." };
        var command = new Command("index", "Sends the new and changed files of a folder, or the records of an XML feed.") { source };
        var (target, folder, feed) = (new ConnectionOptions(), new FolderOptions(), new FeedOptions());
        target.AddTo(command);
        foreach (var option in (Option[])[dryRun, .. folder.All, .. feed.All]) command.Add(option);
        command.Add(HelpWithExample.Option($$"""
            Example:
              $ ingest-proxy index ~/papers --include '*.pdf' --exclude drafts --delete-missing
              12 indexed, 230 unchanged, 1 deleted, 0 skipped, 0 truncated, 0 failed
              $ ingest-proxy index boats.xml.gz --records /feed/item --id @id --xml-options '{"to_lower": true}'
              5210 indexed in feed-boats, 0 failed

            A feed's index is named after its file, unless --index names another.
            The exit status is 1 if a file or a record failed, or the run could not finish.
            {{ConnectionOptions.Help}}
            """));
        command.SetAction((parsed, cancellation) => CommandErrors.ReportAsync(async () =>
        {
            var words = CommandWords.Of(parsed, source);
            var indexName = target.IndexName(parsed);
            using var connection = target.Connect(parsed, words.Settings);
            var proxy = new ProxyCalls(connection);
            if (words.Arguments is not [{ Length: > 0 } path])
            {
                throw new SettingsException("Name one folder or feed, and put patterns in quotes.");
            }

            if (feed.NamesRecords(parsed))
            {
                RefuseAny(parsed, folder.All, "is for a folder, and --records for a feed");
                var name = target.NamesIndex(parsed) ? indexName : null;
                var feedJob = feed.Read(parsed, path, name, parsed.GetValue(dryRun), words.Settings);
                return await RunFeedAsync(proxy, feedJob, cancellation);
            }

            RefuseAny(parsed, feed.All, "is for an XML feed, which needs --records");
            if (File.Exists(path)) throw new SettingsException($"{path} is a file. Name a folder, or give --records for an XML feed.");
            var job = folder.Read(parsed, path, parsed.GetValue(dryRun));
            var index = new FileIndex(proxy, indexName);
            return folder.Watches(parsed)
                ? await WatchAsync(index, job, cancellation)
                : await RunOnceAsync(index, job, cancellation);
        }));
        return command;
    }

    private static void RefuseAny(ParseResult parsed, IEnumerable<Option> options, string reason)
    {
        var given = options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false });
        if (given is not null) throw new SettingsException($"{given.Name} {reason}.");
    }

    private static async Task<int> RunFeedAsync(ProxyCalls proxy, FeedJob job, CancellationToken cancellation)
    {
        var run = new FeedRun(proxy, job);
        try
        {
            await run.RunAsync(cancellation);
            return run.Report?.Failed > 0 ? 1 : 0;
        }
        finally
        {
            if (run.Report is { } report && report.Indexed + report.Failed > 0)
            {
                var counts = $"{report.Indexed} {(job.DryRun ? "to send to" : "indexed in")} {job.Index}, {report.Failed} failed";
                await (job.DryRun ? Console.Error : Console.Out).WriteLineAsync(SafeText.Line(counts));
            }
        }
    }

    private static async Task<int> RunOnceAsync(FileIndex index, FolderJob job, CancellationToken cancellation) =>
        (await RunAsync(index, job, null, cancellation))[FileOutcome.Failed] > 0 ? 1 : 0;

    private static async Task<int> WatchAsync(FileIndex index, FolderJob job, CancellationToken cancellation)
    {
        // It starts first, so that no change falls between the walk and the watch.
        using var watcher = new FolderWatcher(job.Folder, job.Filter);
        var last = await RunAsync(index, job, null, cancellation);
        Console.WriteLine("Watching for changes. Ctrl-C stops.");
        while (true)
        {
            try
            {
                await watcher.WaitAsync(cancellation);
                last = await RunAsync(index, job with { RetryFailed = false }, last, cancellation);
            }
            catch (CommandException fault)
            {
                CommandErrors.Print($"{fault.Message} Still watching.");
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                return 0;
            }
        }
    }

    // A run that breaks off still says what it did. One that has nothing to add to the last says nothing.
    private static async Task<FolderReport> RunAsync(FileIndex index, FolderJob job, FolderReport? last, CancellationToken cancellation)
    {
        var run = new FolderRun(index, job);
        var (report, isNews) = (run.Report, false);
        try
        {
            await run.RunAsync(cancellation);
            isNews = last is null
                || !report.Remarks.Select(remark => remark.Path).SequenceEqual(last.Remarks.Select(remark => remark.Path));
            return report;
        }
        finally
        {
            if (isNews || report[FileOutcome.Indexed] + report[FileOutcome.Deleted] > 0) ReportPrinter.Print(report, job.DryRun);
        }
    }
}
