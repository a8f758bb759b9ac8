using System.Diagnostics;

namespace IngestProxy.Extraction.Workers;

/// <summary>
/// Tells the pool, from a thread of its own, how far the parser has come. It reports even when nothing has changed: a failed write
/// is how a worker in mid-parse learns that the proxy has died.
/// </summary>
internal sealed class ProgressReporter
{
    private const int LongestIntervalMilliseconds = 250;

    private readonly Stream _output;
    private readonly Lock _writing = new();
    private Func<long>? _progress;
    private volatile int _interval = LongestIntervalMilliseconds;

    public ProgressReporter(Stream output)
    {
        _output = output;
        new Thread(Run) { IsBackground = true, Name = "Progress" }.Start();
    }

    public void Start(Func<long> progress, TimeSpan stallTimeout)
    {
        _interval = (int)Math.Clamp(stallTimeout.TotalMilliseconds / 4, 1, LongestIntervalMilliseconds);
        lock (_writing) _progress = progress;
    }

    /// <summary>Once this returns, the output is the caller's alone.</summary>
    public void Stop()
    {
        lock (_writing) _progress = null;
    }

    private void Run()
    {
        try
        {
            while (true)
            {
                Thread.Sleep(_interval);
                lock (_writing)
                {
                    if (_progress is null) continue;
                    _output.Write(WorkerProtocol.Frame(FrameKind.Progress, writer => writer.Write(_progress())).Span);
                }
            }
        }
        catch (IOException)
        {
            // An orderly exit would run the native libraries' destructors under the parser's feet.
            using var self = Process.GetCurrentProcess();
            self.Kill();
        }
    }
}
