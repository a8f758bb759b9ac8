using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Folders;

/// <summary>Runs <c>index</c> on a folder once, or again after each change.</summary>
internal sealed class FolderWatch(FileIndex index, FolderJob job, bool asJson)
{
    private readonly ReportPrinter _printer = new(job.DryRun, asJson);

    /// <returns>The exit status.</returns>
    public async Task<int> RunOnceAsync(CancellationToken cancellation) =>
        (await RunAsync(job with { LogsProgress = !asJson }, cancellation))[FileOutcome.Failed] > 0 ? 1 : 0;

    /// <returns>The exit status.</returns>
    public async Task<int> WatchAsync(CancellationToken cancellation)
    {
        // It starts first, so that no change falls between the walk and the watch.
        using var watcher = new FolderWatcher(job.Folder, job.Filter);
        await RunOnceAsync(cancellation);
        (asJson ? Console.Error : Console.Out).WriteLine("Watching for changes. Ctrl-C stops.");
        for (string? lastProblem = null; ; )
        {
            try
            {
                await watcher.WaitAsync(cancellation);
                await RunAsync(job with { RetryFailed = false, Force = false, LogsProgress = false }, cancellation);
                lastProblem = null;
            }
            catch (CommandException fault)
            {
                if (fault.Message != lastProblem)
                {
                    CommandErrors.Print($"{fault.Message} Still watching.");
                }

                lastProblem = fault.Message;
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                return 0;
            }
        }
    }

    private async Task<FolderReport> RunAsync(FolderJob thisRun, CancellationToken cancellation)
    {
        var run = new FolderRun(index, thisRun);
        var isFinished = false;
        try
        {
            await run.RunAsync(cancellation);
            isFinished = true;
            _printer.ForgetMended(run.Report);
            return run.Report;
        }
        finally
        {
            _printer.Print(run.Report, isFinished);
        }
    }
}
