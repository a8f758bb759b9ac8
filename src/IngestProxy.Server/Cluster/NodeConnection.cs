using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace IngestProxy.Cluster;

/// <summary>
/// One connection to a node. A node that cannot parse a request, as with a header that is too large, answers with an
/// error and then ignores all that follows on that connection, without closing it. This stream adds
/// <c>Connection: close</c> to such an answer, which is the one way to keep .NET's pool from using the connection
/// again.
/// </summary>
/// <param name="inner">The socket, or TLS on it.</param>
/// <param name="onClosed">The callback for when the connection is disposed of.</param>
internal sealed class NodeConnection(Stream inner, Action<NodeConnection> onClosed) : Stream
{
    // A node gives these errors only once it has parsed the request, and they are too common to close a connection for.
    private static readonly SearchValues<string> ErrorsAfterParsing = SearchValues.Create(
        [
            "mapper_parsing_exception",
            "document_parsing_exception",
            "strict_dynamic_mapping_exception",
            "parsing_exception",
            "parse_exception",
            "query_shard_exception",
            "search_phase_execution_exception",
            "script_exception",
            "resource_already_exists_exception",
            "invalid_index_name_exception",
            "validation_exception",
        ],
        StringComparison.Ordinal
    );

    private ReadOnlyMemory<byte> _unread;
    private bool _awaitsAnswer;
    private volatile bool _wasAborted;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Closes the connection, and fails the call that is using it, if any.</summary>
    public void Abort()
    {
        _wasAborted = true;
        Dispose();
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (_unread.IsEmpty)
        {
            int count;
            try
            {
                count = await inner.ReadAsync(buffer, cancellationToken);
            }
            catch (Exception fault) when (_wasAborted && fault is (IOException or ObjectDisposedException))
            {
                throw new IOException("the node has stopped answering its checks");
            }

            if (count == 0 || !_awaitsAnswer)
            {
                return count;
            }

            _awaitsAnswer = false;
            if (!MayBeParseError(buffer.Span[..count]))
            {
                return count;
            }

            _unread = WithCloseHeader(buffer.Span[..count]);
        }

        var given = Math.Min(_unread.Length, buffer.Length);
        _unread[..given].CopyTo(buffer);
        _unread = _unread[given..];
        return given;
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        _awaitsAnswer = true;
        return inner.WriteAsync(buffer, cancellationToken);
    }

    public override Task FlushAsync(CancellationToken cancellationToken) => inner.FlushAsync(cancellationToken);

    public override void Flush() => inner.Flush();

    // The proxy makes no synchronous calls.
    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
            onClosed(this);
        }

        base.Dispose(disposing);
    }

    private static bool MayBeParseError(ReadOnlySpan<byte> answer)
    {
        const int StatusStart = 9; // After "HTTP/1.1 ".
        if (!answer.StartsWith("HTTP/1."u8) || answer.IndexOf("\r\n"u8) < StatusStart + 3)
        {
            return false;
        }

        if (!int.TryParse(answer.Slice(StatusStart, 3), out var status))
        {
            return false;
        }

        return status is 413 or 414 or 431 || (status == 400 && !IsErrorAfterParsing(answer));
    }

    // Only the type at the very start of the body counts. What follows it can quote the request.
    private static bool IsErrorAfterParsing(ReadOnlySpan<byte> answer)
    {
        var errorStart = "\r\n\r\n{\"error\":{\"root_cause\":[{\"type\":\""u8;
        var headersEnd = answer.IndexOf("\r\n\r\n"u8);
        if (headersEnd < 0 || !answer[headersEnd..].StartsWith(errorStart))
        {
            return false;
        }

        var rest = answer[(headersEnd + errorStart.Length)..];
        var type = Encoding.Latin1.GetString(rest[..Math.Max(0, rest.IndexOf((byte)'"'))]);
        return type.AsSpan().ContainsAny(ErrorsAfterParsing);
    }

    private static byte[] WithCloseHeader(ReadOnlySpan<byte> answer)
    {
        var headersStart = answer.IndexOf("\r\n"u8) + 2;
        return [.. answer[..headersStart], .. "Connection: close\r\n"u8, .. answer[headersStart..]];
    }
}
