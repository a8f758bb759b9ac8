using Spectre.Console;

namespace IngestProxy.Commands.Terminal;

/// <summary>A bar on a terminal, and a line for each step elsewhere. It shows only numbers, so no name can be taken for markup.</summary>
internal static class ProgressDisplay
{
    // A file costs something however small it is.
    private const long BytesPerFile = 16 << 10;

    /// <summary>Runs the work, which tells of each further lot of files and bytes that it is done with.</summary>
    public static Task ShowAsync(int files, long bytes, Func<Action<int, long>, Task> work)
    {
        var (gate, doneFiles, doneBytes) = (new Lock(), 0, 0L);
        if (!SafeText.OutputIsTerminal) return RunAsync(() => Console.WriteLine($"Sent {Describe()}"));

        return AnsiConsole.Progress().AutoClear(true)
            .Columns(
                new SpinnerColumn(), new ProgressBarColumn(), new PercentageColumn(), new TaskDescriptionColumn(), new ElapsedTimeColumn())
            .StartAsync(display =>
            {
                var bar = display.AddTask(Describe(), maxValue: bytes + (files * BytesPerFile));
                return RunAsync(() => (bar.Description, bar.Value) = (Describe(), doneBytes + (doneFiles * BytesPerFile)));
            });

        string Describe() => $"{doneFiles} of {files} files, {doneBytes / 1e6:F1} of {bytes / 1e6:F1} MB";

        Task RunAsync(Action show) => work((moreFiles, moreBytes) =>
        {
            lock (gate)
            {
                (doneFiles, doneBytes) = (doneFiles + moreFiles, doneBytes + moreBytes);
                show();
            }
        });
    }
}
