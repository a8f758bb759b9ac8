using System.Buffers;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace IngestProxy.Extraction.Workers;

/// <summary>One running worker, and the pipes to it. Killing it ends any read or write that is under way.</summary>
internal sealed class WorkerProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly Stream _input;
    private readonly Stream _output;
    private readonly Task<string> _errors;
    private readonly byte[] _header = new byte[WorkerProtocol.HeaderLength];
    private volatile bool _killed;

    /// <exception cref="Win32Exception">The program cannot be run.</exception>
    public WorkerProcess(WorkerProgram program, long memoryBytes)
    {
        _process = Process.Start(program.ToStartInfo(memoryBytes))!;
        Id = _process.Id;
        _input = _process.StandardInput.BaseStream;
        _output = _process.StandardOutput.BaseStream;
        _errors = DrainAsync(_process.StandardError.BaseStream);
    }

    public int Id { get; }

    public bool WasKilled => _killed;

    /// <summary>Whether it has been given a file to read with OCR, for which it starts a process of its own.</summary>
    public bool MayRunOcr { get; set; }

    public async ValueTask SendAsync(ReadOnlyMemory<byte> frames)
    {
        try
        {
            await _input.WriteAsync(frames);
        }
        catch (IOException fault)
        {
            throw new WorkerLostException(fault);
        }
    }

    /// <summary>Waits for the next frame. Its payload is valid only while <paramref name="read"/> runs.</summary>
    public async ValueTask<T> ReceiveAsync<T>(Func<FrameKind, ArraySegment<byte>, T> read)
    {
        byte[] buffer = [];
        try
        {
            await _output.ReadExactlyAsync(_header);
            var (kind, length) = WorkerProtocol.ReadHeader(_header);
            buffer = ArrayPool<byte>.Shared.Rent(length);
            await _output.ReadExactlyAsync(buffer, 0, length);
            return read(kind, new ArraySegment<byte>(buffer, 0, length));
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException)
        {
            throw new WorkerLostException(fault);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    public void Kill()
    {
        _killed = true;
        try
        {
            // Finding its children means reading about every process of the machine.
            _process.Kill(entireProcessTree: MayRunOcr);
        }
        catch (Exception fault) when (fault is InvalidOperationException or Win32Exception or AggregateException)
        {
            // It has ended already.
        }
    }

    /// <summary>Ends the worker if need be.</summary>
    /// <returns>Its exit status, and the start of what it printed, which may quote a document.</returns>
    public async Task<(int Status, string Errors)> EndAsync()
    {
        Kill();
        await _process.WaitForExitAsync();
        return (_process.ExitCode, await _errors);
    }

    public async ValueTask DisposeAsync()
    {
        await EndAsync();
        await _input.DisposeAsync();
        await _output.DisposeAsync();
        _process.Dispose();
    }

    // Read to the end, or a worker that prints much would block.
    private static async Task<string> DrainAsync(Stream errors)
    {
        await using (errors)
        {
            var start = new byte[1024];
            var length = await errors.ReadAtLeastAsync(start, start.Length, throwOnEndOfStream: false);
            await errors.CopyToAsync(Stream.Null, start.Length);
            return Encoding.UTF8.GetString(start, 0, length).Trim();
        }
    }
}
