using System.Collections.Concurrent;
using System.Net.Sockets;

namespace IngestProxy.Cluster;

/// <summary>
/// Opens the connections to the nodes and keeps a list of them, so that those of a dead node can be ended.
/// </summary>
internal sealed class OpenConnections
{
    private readonly ConcurrentDictionary<NodeConnection, string> _authorities = new();

    /// <summary>
    /// Connects with TCP keep-alive turned on. Keep-alive ends a connection within a minute if its peer has vanished,
    /// as when another node has taken the peer's address.
    /// </summary>
    public static async ValueTask<Stream> ConnectAsync(
        SocketsHttpConnectionContext context,
        CancellationToken cancellation
    )
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 30);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 10);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 3);
            await socket.ConnectAsync(context.DnsEndPoint, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>Wraps and registers a new connection, once TLS has been set up on it.</summary>
    public ValueTask<Stream> AddAsync(SocketsHttpPlaintextStreamFilterContext context, CancellationToken _)
    {
        // A tunnel through HTTPS_PROXY comes here first, and the connection inside it afterwards.
        if (context.InitialRequestMessage.Method == HttpMethod.Connect)
        {
            return ValueTask.FromResult(context.PlaintextStream);
        }

        var connection = new NodeConnection(context.PlaintextStream, closed =>
            _authorities.TryRemove(closed, out string? _)
        );
        _authorities[connection] = context.InitialRequestMessage.RequestUri!.Authority;
        return ValueTask.FromResult<Stream>(connection);
    }

    /// <summary>Ends every call to this node, whatever stage it is in.</summary>
    public void Abort(string nodeUrl)
    {
        var node = new Uri(nodeUrl).Authority;
        foreach (var (connection, _) in _authorities.Where(entry => entry.Value == node))
        {
            connection.Abort();
        }
    }
}
