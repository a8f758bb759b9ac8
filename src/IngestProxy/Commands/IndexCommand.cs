using System.CommandLine;
using IngestProxy.Commands.Feeds;
using IngestProxy.Commands.Folders;
using IngestProxy.Commands.Options;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;

namespace IngestProxy.Commands;

/// <summary>
/// <c>ingest-proxy index PATH</c>: makes a folder's files searchable through the proxy, or the records of an XML feed.
/// </summary>
internal static class IndexCommand
{
    public static Command Create()
    {
        var source = new Argument<string[]>("PATH")
        {
            Description =
                "A folder, with its subfolders. With --records: XML feeds, folders of feeds, or - for standard input.",
            Arity = ArgumentArity.OneOrMore,
        };
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Say what would be sent and deleted, and change nothing.",
        };
        var json = new Option<bool>("--json") { Description = "Print the summary as one line of JSON." };
        var pipeline = new Option<string>("--pipeline")
        {
            Description =
                "Send the documents through this pipeline. "
                + "If it reads no file, it runs after the index's own pipeline.",
            HelpName = "ID",
        };
        var command = new Command(
            "index",
            "Indexes the new and changed files of a folder, or the records of XML feeds."
        )
        {
            source,
        };
        var target = new ConnectionOptions();
        var filter = new FilterOptions();
        var folder = new FolderOptions();
        var feed = new FeedOptions();
        target.AddTo(command);
        foreach (var option in (Option[])[dryRun, json, pipeline, .. filter.All, .. folder.All, .. feed.All])
        {
            command.Add(option);
        }

        command.Add(
            HelpWithExample.Option(
                $$"""
                Example:
                  $ ingest-proxy index ~/papers --passages --ocr --exclude drafts --delete-missing
                  12 indexed, 230 unchanged, 1 deleted, 0 skipped, 0 truncated, 0 failed
                  $ ingest-proxy index boats.xml.gz --records /feed/item --id @id --xml-options '{"to_lower": true}'
                  5210 indexed in feed-boats, 0 failed

                A feed's index is named after its file, unless --index names another.
                The exit status is 1 if a file or a record failed, or the run could not finish.
                {{ConnectionOptions.Help}}
                """
            )
        );
        command.SetAction(
            (parsed, cancellation) =>
                CommandErrors.ReportAsync(async () =>
                {
                    var words = CommandWords.Of(parsed, source);
                    var indexName = target.IndexName(parsed);
                    using var connection = target.Connect(parsed, words.Settings);
                    var proxy = new ProxyCalls(connection);
                    if (words.Arguments is [] || words.Arguments.Contains(""))
                    {
                        throw new SettingsException("Name a folder or a feed.");
                    }

                    if (feed.NamesRecords(parsed))
                    {
                        RefuseAny(parsed, folder.All, "is for a folder, and --records for a feed");
                        if (!words.Arguments.Exists(Directory.Exists))
                        {
                            RefuseAny(parsed, filter.All, "is for a folder");
                        }

                        var name = target.NamesIndex(parsed) ? indexName : null;
                        var feedJob = feed.Read(
                            parsed,
                            words.Arguments,
                            filter.Read(parsed),
                            name,
                            parsed.GetValue(dryRun),
                            words.Settings
                        );
                        feedJob = feedJob with
                        {
                            Pipeline = parsed.GetValue(pipeline),
                            PrintsJson = parsed.GetValue(json),
                        };
                        return await RunFeedAsync(proxy, feedJob, cancellation);
                    }

                    RefuseAny(parsed, feed.All, "is for an XML feed, which needs --records");
                    if (words.Arguments is not [var path])
                    {
                        throw new SettingsException("Name one folder, and put patterns in quotes.");
                    }

                    if (File.Exists(path))
                    {
                        throw new SettingsException(
                            $"{path} is a file. Name a folder, or give --records for an XML feed."
                        );
                    }

                    var job = folder.Read(parsed, path, filter.Read(parsed), parsed.GetValue(dryRun)) with
                    {
                        Pipeline = parsed.GetValue(pipeline),
                    };
                    var runs = new FolderWatch(new FileIndex(proxy, indexName), job, parsed.GetValue(json));
                    return await (
                        folder.Watches(parsed) ? runs.WatchAsync(cancellation) : runs.RunOnceAsync(cancellation)
                    );
                })
        );
        return command;
    }

    private static void RefuseAny(ParseResult parsed, IEnumerable<Option> options, string reason)
    {
        var given = options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false });
        if (given is not null)
        {
            throw new SettingsException($"{given.Name} {reason}.");
        }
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
                await (job.DryRun ? Console.Error : Console.Out).WriteLineAsync(SafeText.Line(CountsOf(report, job)));
            }
        }
    }

    private static string CountsOf(FeedReport report, FeedJob job) =>
        job.PrintsJson
            ? new MapValue
            {
                ["index"] = job.Index,
                [job.DryRun ? "to_send" : "indexed"] = report.Indexed,
                ["failed"] = report.Failed,
            }.ToString()
            : $"{report.Indexed} {(job.DryRun ? "to send to" : "indexed in")} {job.Index}, {report.Failed} failed";
}
