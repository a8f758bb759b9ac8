using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Connections;

namespace IngestProxy.Http;

/// <summary>
/// Serves a request whose client closed the socket straight after sending all of it, as a node does. Kestrel by itself
/// aborts that request, and refuses to hand out a body that is still in its buffer.
/// </summary>
internal sealed class ClientConnection(IDuplexPipe transport, CancellationToken clientLeft) : IDuplexPipe
{
    /// <summary>
    /// Signals that the client has closed the socket, in place of Kestrel's own signal. Each request decides whether to
    /// stop.
    /// </summary>
    public CancellationToken ClientLeft { get; } = clientLeft;

    public PipeReader Input { get; } = new DelayedEndReader(transport.Input);

    public PipeWriter Output => transport.Output;

    /// <summary>The connection middleware that installs a <see cref="ClientConnection"/>.</summary>
    public static ConnectionDelegate Wrap(ConnectionDelegate next) =>
        async connection =>
        {
            var transport = connection.Transport;
            var closed = connection.ConnectionClosed;
            var client = new ClientConnection(transport, closed);
            connection.Features.Set(client);
            connection.Transport = client;
            connection.ConnectionClosed = CancellationToken.None;
            try
            {
                await next(connection);
            }
            finally
            {
                connection.Transport = transport;
                connection.ConnectionClosed = closed;
            }
        };

    /// <summary>Reports the end of the input only once everything before it has been looked at.</summary>
    private sealed class DelayedEndReader(PipeReader inner) : PipeReader
    {
        private ReadOnlySequence<byte> _buffer;

        // Bytes at the start of the next buffer that Kestrel has seen already, and left there.
        private long _examined;

        [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
        public override async ValueTask<ReadResult> ReadAsync(CancellationToken cancellationToken = default) =>
            WithDelayedEnd(await inner.ReadAsync(cancellationToken));

        public override bool TryRead(out ReadResult result)
        {
            if (!inner.TryRead(out result))
            {
                return false;
            }

            result = WithDelayedEnd(result);
            return true;
        }

        public override void AdvanceTo(SequencePosition consumed) => AdvanceTo(consumed, consumed);

        public override void AdvanceTo(SequencePosition consumed, SequencePosition examined)
        {
            _examined = _buffer.IsEmpty ? 0 : _buffer.Slice(consumed, examined).Length;
            _buffer = default;
            inner.AdvanceTo(consumed, examined);
        }

        public override void CancelPendingRead() => inner.CancelPendingRead();

        public override void Complete(Exception? exception = null) => inner.Complete(exception);

        private ReadResult WithDelayedEnd(ReadResult result)
        {
            _buffer = result.Buffer;
            var hasNewBytes = result.IsCompleted && result.Buffer.Length > _examined;
            return hasNewBytes ? new ReadResult(result.Buffer, result.IsCanceled, isCompleted: false) : result;
        }
    }
}
