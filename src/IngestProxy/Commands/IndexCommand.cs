using System.CommandLine;
using IngestProxy.Folders.Disk;
using IngestProxy.Folders.Indexing;
using IngestProxy.Folders.Store;
using IngestProxy.Folders.Terminal;
using IngestProxy.Settings;
using IngestProxy.Terminal;

namespace IngestProxy.Commands;

/// <summary><c>ingest-proxy index FOLDER</c>: makes a folder's files searchable, through the proxy.</summary>
internal static class IndexCommand
{
    // Some 400 pages. The processor's own default would cut most books and manuals short.
    private const int DefaultIndexedChars = 1_000_000;

    public static Command Create()
    {
        var folder =
            new Argument<string[]>("FOLDER") { Description = "The folder, with all that is under it.", Arity = ArgumentArity.OneOrMore };
        var include =
            new Option<string[]>("--include") { Description = "Only what fits, as in '*.pdf'. Repeat it for more.", HelpName = "GLOB" };
        var exclude =
            new Option<string[]>("--exclude") { Description = "Not what fits, as in .git. Repeat it for more.", HelpName = "GLOB" };
        var limit = new Option<int>("--indexed-chars")
        {
            Description = "The most characters to index of a file; -1 lifts the limit.",
            HelpName = "N",
            DefaultValueFactory = _ => DefaultIndexedChars,
        };
        var delete = new Option<bool>("--delete-missing") { Description = "Delete the documents of this folder's files that are gone." };
        var retry = new Option<bool>("--retry-failed") { Description = "Send locked and damaged files again, though they are unchanged." };
        var watch = new Option<bool>("--watch") { Description = "Keep running, and follow the folder's changes." };
        var dryRun = new Option<bool>("--dry-run") { Description = "Say what would be sent and deleted, and change nothing." };
        var command = new Command("index", "Sends the new and changed files of a folder through the proxy.") { folder };
        var connection = new ConnectionOptions();
        connection.AddTo(command);
        foreach (var option in new Option[] { include, exclude, limit, delete, retry, watch, dryRun }) command.Add(option);
        command.Add(HelpWithExample.Option($"""
            Example:
              $ ingest-proxy index ~/papers --include '*.pdf' --exclude drafts --delete-missing
              12 indexed, 230 unchanged, 1 deleted, 0 skipped, 0 truncated, 0 failed

            The exit status is 1 if a file failed or the run could not finish.
            {ConnectionOptions.Help}
            """));
        command.SetAction((parsed, cancellation) => CommandErrors.ReportAsync(() =>
        {
            var words = CommandWords.Of(parsed, folder);
            var index = connection.Open(parsed, words.Settings);
            if (words.Arguments is not [{ Length: > 0 } path]) throw new SettingsException("Name one folder, and put patterns in quotes.");
            if (parsed.GetValue(limit) < -1) throw new SettingsException($"{limit.Name} must be -1 or more.");
            var job = new IndexJob(
                Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)),
                new PathFilter(parsed.GetValue(include) ?? [], parsed.GetValue(exclude) ?? []),
                parsed.GetValue(limit),
                parsed.GetValue(delete),
                parsed.GetValue(retry),
                parsed.GetValue(dryRun));
            return parsed.GetValue(watch) ? WatchAsync(index, job, cancellation) : RunOnceAsync(index, job, cancellation);
        }));
        return command;
    }

    private static async Task<int> RunOnceAsync(FileIndex index, IndexJob job, CancellationToken cancellation) =>
        (await RunAsync(index, job, null, cancellation))[FileOutcome.Failed] > 0 ? 1 : 0;

    private static async Task<int> WatchAsync(FileIndex index, IndexJob job, CancellationToken cancellation)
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
    private static async Task<RunReport> RunAsync(FileIndex index, IndexJob job, RunReport? last, CancellationToken cancellation)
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
