using IngestProxy.Http;

namespace IngestProxy.Requests;

/// <summary>
/// Watches for a client that closes its connection, and aborts its request after the time that its route allows.
/// </summary>
internal sealed class DisconnectWatch : IDisposable
{
    private readonly HttpContext _context;
    private readonly TimeSpan _grace;
    private readonly CancellationTokenRegistration _onDisconnect;
    private CancellationTokenSource? _deadline;
    private CancellationTokenRegistration _onDeadline;

    public DisconnectWatch(HttpContext context, TimeSpan grace)
    {
        _context = context;
        _grace = grace;
        var clientLeft = context.Features.Get<ClientConnection>()?.ClientLeft ?? default;
        _onDisconnect = clientLeft.UnsafeRegister(static watch => ((DisconnectWatch)watch!).OnDisconnect(), this);
    }

    public bool LeftBeforeAnswer { get; private set; }

    // Disposing of a registration waits for its callback, so none can reach a context that serves the next request.
    public void Dispose()
    {
        _onDisconnect.Dispose();
        _onDeadline.Dispose();
        _deadline?.Dispose();
    }

    private void OnDisconnect()
    {
        LeftBeforeAnswer = !_context.Response.HasStarted;
        if (_grace == Timeout.InfiniteTimeSpan)
        {
            return;
        }

        _deadline = new CancellationTokenSource(_grace);
        _onDeadline = _deadline.Token.UnsafeRegister(static context => ((HttpContext)context!).Abort(), _context);
    }
}
