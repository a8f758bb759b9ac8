using System.Threading.Channels;

namespace IngestProxy.Commands.Disk;

/// <summary>
/// Says when a folder is worth another walk. Events only hasten that: they can be lost, and network drives send none.
/// </summary>
internal sealed class FolderWatcher : IDisposable
{
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(1);

    private readonly Channel<bool> _changed = Channel.CreateBounded<bool>(1);
    private readonly FileSystemWatcher _events = new() { IncludeSubdirectories = true };

    public FolderWatcher(string root, PathFilter filter)
    {
        _events.Created += Notice;
        _events.Changed += Notice;
        _events.Deleted += Notice;
        _events.Renamed += (_, _) => _changed.Writer.TryWrite(true);
        _events.Error += (_, _) => _changed.Writer.TryWrite(true);
        try
        {
            _events.Path = root;
            _events.EnableRaisingEvents = true;
        }
        catch (Exception fault) when (IDisk.IsFault(fault) || fault is ArgumentException)
        {
            // The system has no watches left, or there is no folder, which the walk reports. The timer remains.
        }

        void Notice(object sender, FileSystemEventArgs change)
        {
            if (!filter.Excludes(change.Name?.Replace(Path.DirectorySeparatorChar, '/') ?? ""))
            {
                _changed.Writer.TryWrite(true);
            }
        }
    }

    public async Task WaitAsync(CancellationToken cancellation)
    {
        using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timer.CancelAfter(Longest);
        await ((Task)_changed.Reader.WaitToReadAsync(timer.Token).AsTask()).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
        await Task.Delay(Settling, cancellation);
        _changed.Reader.TryRead(out _);
    }

    public void Dispose() => _events.Dispose();
}
