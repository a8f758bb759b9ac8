using System.Diagnostics;
using System.Globalization;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Load;

/// <summary>
/// The least of HTTP/1.1, on a blocking socket. What a client spends is taken from the cores that are being measured.
/// </summary>
internal sealed class Connection : IDisposable
{
    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp)
    {
        NoDelay = true,
        ReceiveTimeout = 900_000,
    };
    private readonly byte[] _buffer = new byte[64 * 1024];
    private readonly MemoryStream _body = new();
    private readonly Route _route;
    private int _start;
    private int _end;

    public Connection(Route route)
    {
        _route = route;
        _socket.Connect(route.Server.DnsSafeHost, route.Server.Port);
    }

    /// <summary>
    /// Gives the number of items that were accepted. A request that is refused as a whole is sent again, as clients do.
    /// </summary>
    public int Send(Request request)
    {
        var path = _route.PathOf(request);
        var type = request.Endpoint == Request.Bulk ? "x-ndjson" : "json";
        var head =
            $"POST {path} HTTP/1.1\r\nHost: {_route.Server.Authority}\r\n"
            + $"Content-Type: application/{type}\r\nContent-Length: {request.Body.Length}\r\n\r\n";
        int status;
        for (var start = Stopwatch.GetTimestamp(); ; Thread.Sleep(Api.Pause))
        {
            Interruption.ThrowIfCome();
            _socket.Send([Encoding.ASCII.GetBytes(head), request.Body]);
            status = Receive();
            if (status != 429 || Stopwatch.GetElapsedTime(start) > Api.Patience)
            {
                break;
            }
        }

        var answer = _body.GetBuffer().AsSpan(0, (int)_body.Length);
        if (status is not (200 or 201))
        {
            throw Api.Refusal($"POST {new Uri(_route.Server, path)}", status, Encoding.UTF8.GetString(answer));
        }

        if (request.Endpoint != Request.Bulk)
        {
            return 1;
        }

        if (answer[..Math.Min(100, answer.Length)].IndexOf("\"errors\":false"u8) >= 0)
        {
            return request.Items;
        }

        return JsonNode.Parse(answer)!["items"]!.AsArray().Count(item => (int)item!["index"]!["status"]! < 300);
    }

    public void Dispose() => _socket.Dispose();

    private int Receive()
    {
        var status = int.Parse(ReadLine()["HTTP/1.1 ".Length..][..3], CultureInfo.InvariantCulture);
        int? length = null;
        for (var line = ReadLine(); !line.IsEmpty; line = ReadLine())
        {
            var name = "Content-Length:"u8;
            if (line.Length > name.Length && Ascii.EqualsIgnoreCase(line[..name.Length], name))
            {
                length = int.Parse(line[name.Length..], CultureInfo.InvariantCulture);
            }
        }

        _body.SetLength(0);
        if (length is { } known)
        {
            ReadBody(known);
        }
        else
        {
            ReadChunks();
        }

        return status;
    }

    private void ReadChunks()
    {
        int size;
        do
        {
            size = int.Parse(ReadLine(), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            ReadBody(size);
            ReadLine();
        } while (size > 0);
    }

    private void ReadBody(int length)
    {
        while (length > 0)
        {
            if (_start == _end)
            {
                Fill();
            }

            var taken = Math.Min(length, _end - _start);
            _body.Write(_buffer, _start, taken);
            _start = _start + taken;
            length = length - taken;
        }
    }

    private ReadOnlySpan<byte> ReadLine()
    {
        int length;
        while ((length = _buffer.AsSpan(_start.._end).IndexOf("\r\n"u8)) < 0)
        {
            Fill();
        }

        _start += length + 2;
        return _buffer.AsSpan(_start - length - 2, length);
    }

    private void Fill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        var received = _socket.Receive(_buffer.AsSpan(_end));
        _end +=
            received > 0
                ? received
                : throw new BenchmarkException($"{_route.Server} closed the connection before it had answered");
    }
}
