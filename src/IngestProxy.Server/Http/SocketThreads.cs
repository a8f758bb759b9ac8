using System.Runtime.CompilerServices;
using IngestProxy.Workers.Pool;

namespace IngestProxy.Http;

/// <summary>
/// A request that is only streamed runs on the threads that wait for sockets, as in nginx: handing it from thread to
/// thread would add a third to its cost. Those threads serve every connection, so all other work leaves them once it
/// has what it waited for.
/// </summary>
internal static class SocketThreads
{
    /// <summary>Has requests run on the socket threads. It must be called before the process opens a socket.</summary>
    public static void RunRequestsOnThem(IWebHostBuilder host)
    {
        Environment.SetEnvironmentVariable("DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS", "1");
        host.UseSockets(sockets => sockets.UnsafePreferInlineScheduling = true);
    }

    /// <summary>
    /// Continues on the thread pool. Await it after each read from a client, the cluster or a worker.
    /// </summary>
    public static ConfiguredTaskAwaitable LeaveAsync() => SocketThread.LeaveAsync();
}
