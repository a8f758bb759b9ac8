using System.Buffers.Binary;
using System.Diagnostics;
using IngestProxy.Workers.Frames;

namespace IngestProxy.Workers.Host;

/// <summary>
/// Tells the pool, from a thread of its own, how far the job has come. It reports even when nothing has changed:
/// a failed write is how a busy worker learns that its pool has died.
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
        lock (_writing)
        {
            _progress = progress;
        }
    }

    /// <summary>Writes another frame between two reports.</summary>
    public void Send(ReadOnlySpan<byte> frame)
    {
        lock (_writing)
        {
            _output.Write(frame);
        }
    }

    /// <summary>Stops the reports. Once this method returns, only the caller writes to the output.</summary>
    public void Stop()
    {
        lock (_writing)
        {
            _progress = null;
        }
    }

    private void Run()
    {
        // The frame is allocated once, because the job may have filled the heap by the time that a report is due.
        var frame = Frame.Encode(FrameKind.Progress, body: new byte[sizeof(long)]);
        try
        {
            while (true)
            {
                Thread.Sleep(_interval);
                lock (_writing)
                {
                    if (_progress is null)
                    {
                        continue;
                    }

                    BinaryPrimitives.WriteInt64LittleEndian(frame.AsSpan(Frame.PrefixLength), _progress());
                    _output.Write(frame);
                }
            }
        }
        catch (IOException)
        {
            // An orderly exit would run the native libraries' destructors while the job still uses them.
            using var self = Process.GetCurrentProcess();
            self.Kill();
        }
    }
}
