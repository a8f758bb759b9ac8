using System.Runtime.CompilerServices;

namespace IngestProxy.Workers.Pool;

/// <summary>
/// On Unix, .NET waits for pipes on the threads that wait for sockets. A server may have continuations run right there,
/// where any work holds up all of its connections.
/// </summary>
internal static class SocketThread
{
    /// <summary>Continues on the thread pool, unless the caller is there already.</summary>
    public static ConfiguredTaskAwaitable LeaveAsync()
    {
        var mustMove = !Thread.CurrentThread.IsThreadPoolThread;
        return Task.CompletedTask.ConfigureAwait(mustMove ? ConfigureAwaitOptions.ForceYielding : default);
    }
}
