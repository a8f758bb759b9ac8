using System.Net.Sockets;
using System.Text;

namespace IngestProxy.EndToEnd.Tests.Harness;

/// <summary>A client that writes HTTP by hand, for what no library would do.</summary>
internal sealed class RawClient(Uri url) : IDisposable
{
    private readonly TcpClient _socket = new(url.Host, url.Port) { NoDelay = true };

    public static string Request(string method, string target, string body, string? headers = null) =>
        $"{method} {target} HTTP/1.1\r\nHost: proxy\r\nContent-Type: application/json\r\n"
        + $"{headers ?? $"Content-Length: {Encoding.UTF8.GetByteCount(body)}"}\r\n\r\n{body}";

    public ValueTask SendAsync(string text) => _socket.GetStream().WriteAsync(Encoding.UTF8.GetBytes(text));

    /// <summary>Reads the status line of the next answer.</summary>
    public async Task<string?> ReadStatusLineAsync()
    {
        using var reader = new StreamReader(_socket.GetStream(), leaveOpen: true);
        return await reader.ReadLineAsync().WaitAsync(Api.Patience);
    }

    public void Dispose() => _socket.Dispose();
}
