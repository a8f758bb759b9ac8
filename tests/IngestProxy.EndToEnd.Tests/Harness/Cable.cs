using System.Net;
using System.Net.Sockets;

namespace IngestProxy.EndToEnd.Tests.Harness;

/// <summary>A TCP link on loopback to the engine, which can be cut in mid-request, or unplugged for a while.</summary>
internal sealed class Cable : IDisposable
{
    private readonly Uri _engine;
    private TcpListener _listener = new(IPAddress.Loopback, 0);
    private int _cutRequests;
    private int _cutAnswers;
    private CancellationTokenSource _plugged = new();

    public Cable(Uri engine)
    {
        _engine = engine;
        _listener.Start();
        Url = new Uri($"http://{_listener.LocalEndpoint}");
        _ = AcceptAsync(_listener, _plugged.Token);
    }

    public Uri Url { get; }

    /// <summary>Whether a cut that was asked for has yet to happen.</summary>
    public bool IsArmed => Volatile.Read(ref _cutRequests) + Volatile.Read(ref _cutAnswers) > 0;

    /// <summary>The engine gets only half of the next bulk's items.</summary>
    public void CutNextBulk() => Volatile.Write(ref _cutRequests, 1);

    /// <summary>The engine applies the next bulk, and its answer is lost.</summary>
    public void CutNextAnswer() => Volatile.Write(ref _cutAnswers, 1);

    /// <summary>What a proxy sees of an engine that stops: every connection breaks, and new ones are refused.</summary>
    public void Unplug()
    {
        _listener.Dispose();
        _plugged.Cancel();
    }

    public void Plug()
    {
        _plugged.Dispose();
        (_plugged, _listener) = (new(), new(IPAddress.Loopback, Url.Port));
        _listener.Start();
        _ = AcceptAsync(_listener, _plugged.Token);
    }

    public void Dispose()
    {
        Unplug();
        _plugged.Dispose();
    }

    private static async Task CopyAsync(
        Stream from,
        Stream to,
        byte[] sign,
        Func<bool> cuts,
        CancellationToken unplugged
    )
    {
        var buffer = new byte[64 << 10];
        for (int count; (count = await from.ReadAsync(buffer, unplugged)) > 0; )
        {
            var isCut = buffer.AsSpan(0, count).IndexOf(sign) >= 0 && cuts();
            await to.WriteAsync(buffer.AsMemory(0, isCut ? count / 2 : count), unplugged);
            if (isCut)
            {
                return;
            }
        }
    }

    private async Task AcceptAsync(TcpListener listener, CancellationToken unplugged)
    {
        while (true)
        {
            _ = LinkAsync(await listener.AcceptTcpClientAsync(unplugged), unplugged);
        }
    }

    private async Task LinkAsync(TcpClient proxy, CancellationToken unplugged)
    {
        using var near = proxy;
        using var far = new TcpClient { NoDelay = true };
        await far.ConnectAsync(_engine.Host, _engine.Port, unplugged);
        await Task.WhenAny(
            CopyAsync(
                near.GetStream(),
                far.GetStream(),
                [.. "{\"index\":"u8],
                () => Interlocked.Exchange(ref _cutRequests, 0) > 0,
                unplugged
            ),
            CopyAsync(
                far.GetStream(),
                near.GetStream(),
                [.. "\"items\":"u8],
                () => Interlocked.Exchange(ref _cutAnswers, 0) > 0,
                unplugged
            )
        );
    }
}
