using System.CommandLine;
using IngestProxy.Commands.Comparison;
using IngestProxy.Commands.Comparison.Reports;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Options;
using IngestProxy.Commands.Terminal;
using IngestProxy.Extraction;
using IngestProxy.Jobs;
using IngestProxy.Pipelines.Rules;
using IngestProxy.Settings;
using Microsoft.Extensions.Logging.Abstractions;

namespace IngestProxy.Commands;

/// <summary>
/// <c>ingest-proxy compare FOLDER</c>: how our parsers and the cluster's differ on the user's own files.
/// </summary>
internal static class CompareCommand
{
    public static Command Create()
    {
        var folder = new Argument<string[]>("FOLDER")
        {
            Description = "The folder to read, with its subfolders.",
            Arity = ArgumentArity.OneOrMore,
        };
        var json = new Option<bool>("--json") { Description = "Print the report as JSON." };
        var html = new Option<string>("--html")
        {
            Description = "Also write the report as one HTML page with charts.",
            HelpName = "FILE",
        };
        var options = new CompareOptions();
        var command = new Command(
            "compare",
            "Reads each file with the proxy's parsers and with the cluster's, and shows where they differ."
        );
        command.Add(folder);
        foreach (var option in (Option[])[.. options.All, json, html])
        {
            command.Add(option);
        }

        command.Add(
            HelpWithExample.Option(
                $"""
                Example:
                  $ ingest-proxy compare ~/papers --url http://localhost:9201 --sample 1000 --html report.html

                Nothing is written to the cluster. Ctrl-C prints the report so far.
                Differences are not failures: the exit status is 1 only if a file could not be compared, there was no
                file, or the run could not finish.
                {ConnectionOptions.Help}
                """
            )
        );
        command.SetAction(
            (parsed, cancellation) =>
                CommandErrors.ReportAsync(async () =>
                {
                    var words = CommandWords.Of(parsed, folder);
                    var sources = SettingSources.Combine(words.Settings, []);
                    var job = options.Read(parsed, words.Arguments, ReadRules(sources));
                    using var connection = ConnectionOptions.Connect(job.Url, words.Settings);
                    var settings = SectionBinder.BindOnly<ExtractionOptions>(
                        sources,
                        ExtractionOptions.Section,
                        section => section.Validate()
                    );

                    // With fewer workers, waiting for one would count as reading.
                    settings.Workers = job.Concurrency;
                    var cluster = new ClusterProcessor(connection, job.IndexedChars, settings.Timeout);
                    await cluster.CheckAsync(cancellation);
                    if (parsed.GetValue(html) is { } path)
                    {
                        RequireWritable(path);
                    }

                    await using var extraction = new ExtractionService(
                        WorkerCommand.CreateRunner(settings, NullLogger.Instance)
                    );
                    return await RunAsync(
                        new CompareRun(job, extraction, cluster),
                        parsed.GetValue(json),
                        parsed.GetValue(html),
                        cancellation
                    );
                })
        );
        return command;
    }

    private static RuleSet ReadRules(IConfiguration sources)
    {
        var binder = new SectionBinder(sources);
        var rules = RuleOptions.Bind(binder);
        binder.ThrowIfAnyProblem();
        return rules;
    }

    private static async Task<int> RunAsync(CompareRun run, bool asJson, string? page, CancellationToken cancellation)
    {
        var findings = run.Findings;
        try
        {
            await run.RunAsync(cancellation);
            return findings.HasFaults || findings.All.Files == 0 ? 1 : 0;
        }
        catch (Exception fault)
        {
            findings.Stopped = fault is OperationCanceledException ? "Interrupted." : fault.Message;
            throw;
        }
        finally
        {
            if (findings.Done > 0)
            {
                Report(findings, asJson, page);
            }
        }
    }

    private static void Report(Findings findings, bool asJson, string? page)
    {
        // After Ctrl-C the program has two seconds, and a pager may hold up the output for longer.
        try
        {
            if (page is not null)
            {
                OnPage(page, () => File.WriteAllText(page, HtmlReport.Of(findings)));
            }
        }
        finally
        {
            using var output = StandardOutput.Open();
            output.Write(asJson ? JsonReport.Of(findings) : TextReport.Of(findings));
        }
    }

    // The page is tested now, and not after hours of work. An earlier page stays until there is a new one.
    private static void RequireWritable(string page) => OnPage(page, () =>
        {
            var options = Path.Exists(page) ? FileOptions.None : FileOptions.DeleteOnClose;
            File.OpenHandle(page, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, options).Dispose();
        });

    private static void OnPage(string page, Action write)
    {
        try
        {
            write();
        }
        catch (Exception fault) when (IDisk.IsFault(fault) || fault is ArgumentException)
        {
            throw new CommandException($"The page {page} cannot be written: {fault.Message}");
        }
    }
}
