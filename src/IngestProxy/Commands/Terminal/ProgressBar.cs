using Spectre.Console;

namespace IngestProxy.Commands.Terminal;

/// <summary>A bar on standard error if that is a terminal, and nothing if not.</summary>
internal sealed class ProgressBar
{
    private static readonly TextWriter Output = TextWriter.Synchronized(
        new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true }
    );

    private readonly IAnsiConsole? _console;
    private readonly ProgressTask? _bar;

    private ProgressBar(IAnsiConsole? console, ProgressTask? bar)
    {
        _console = console;
        _bar = bar;
    }

    public static Task ShowAsync(Func<ProgressBar, Task> work)
    {
        if (Console.IsErrorRedirected || StandardOutput.IsDumb)
        {
            return work(new ProgressBar(null, null));
        }

        // Left to itself, the library would go by standard input and output, which may be pipes.
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(Console.Error),
                Interactive = InteractionSupport.Yes,
                Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
            }
        );
        return console
            .Progress()
            .AutoClear(true)
            .Columns(
                new SpinnerColumn(),
                new ProgressBarColumn { Width = 24 },
                new TaskDescriptionColumn(),
                new ElapsedTimeColumn()
            )
            .StartAsync(display => work(new ProgressBar(console, display.AddTask("Starting").IsIndeterminate())));
    }

    /// <param name="share">From 0 to 1; null if the end is not known.</param>
    /// <param name="text">What has been done.</param>
    public void Show(double? share, string text)
    {
        if (_bar is null)
        {
            return;
        }

        (_bar.IsIndeterminate, _bar.Description) = (share is null, Markup.Escape(text));
        _bar.Value = (share ?? 0) * _bar.MaxValue;
    }

    /// <summary>
    /// Prints a line of standard output or error. On a terminal it goes above the bar, which would draw over it.
    /// </summary>
    public void Print(string line, bool toError = false)
    {
        if (_console is not null && (toError || StandardOutput.IsTerminal))
        {
            _console.Write(new Text($"{SafeText.Line(line)}\n"));
        }
        else
        {
            (toError ? Console.Error : Output).WriteLine(SafeText.Line(line));
        }
    }
}
