using System.Runtime.CompilerServices;

namespace IngestProxy.Http;

/// <summary>
/// A request that is only streamed runs on the threads that wait for sockets, as in nginx: handing it from thread to
/// thread would add a third to its cost. Those threads serve every connection, so all other work leaves them once it
/// has what it waited for.
/// </summary>
internal static class SocketThreads
{
    /// <summary>Must come before the process opens a socket.</summary>
    public static void RunRequestsOnThem(IWebHostBuilder host)
    {
        Environment.SetEnvironmentVariable("DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS", "1");
        host.UseSockets(sockets => sockets.UnsafePreferInlineScheduling = true);
    }

    /// <summary>Goes on in the thread pool. Awaited after each read from a client, the cluster or a worker.</summary>
    public static ConfiguredTaskAwaitable LeaveAsync() =>
        Task.CompletedTask.ConfigureAwait(
            Thread.CurrentThread.IsThreadPoolThread ? ConfigureAwaitOptions.None : ConfigureAwaitOptions.ForceYielding
        );
}
