using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace IngestProxy.Tests.Extraction;

/// <summary>Learns from a pool's log which workers it has started, so that a test can signal them.</summary>
internal sealed class WorkerWatcher : ILogger
{
    private readonly ConcurrentQueue<int> _started = new();

    public IReadOnlyCollection<int> Started => _started;

    public static void Signal(int processId, string signal)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -s {signal} {processId}"]);
        kill.WaitForExit();
        Assert.Equal(0, kill.ExitCode);
    }

    public void SignalLatest(string signal) => Signal(_started.Last(), signal);

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (eventId.Id == 2000 && state is IReadOnlyList<KeyValuePair<string, object?>> values)
        {
            _started.Enqueue((int)values[0].Value!);
        }
    }

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;
}
