using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using IngestProxy.Workers.Frames;

namespace IngestProxy.Workers.Pool;

/// <summary>One running worker, and the pipes to it. Killing it ends any read or write that is under way.</summary>
internal sealed class WorkerProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly Stream _input;
    private readonly Stream _output;
    private readonly Task<string> _errors;
    private readonly byte[] _prefix = new byte[Frame.PrefixLength];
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

    /// <summary>Whether the worker has been given a job that may start processes of its own.</summary>
    public bool MayHaveChildren { get; set; }

    /// <exception cref="WorkerLostException">The worker has gone.</exception>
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
        finally
        {
            await SocketThread.LeaveAsync();
        }
    }

    /// <summary>
    /// Waits for the next frame. The caller may resume on a <see cref="SocketThread"/>, since after most prefixes it
    /// only waits again. Every other method of this class resumes on the thread pool.
    /// </summary>
    /// <exception cref="WorkerLostException">The worker has gone, or has sent something that is no frame.</exception>
    public async ValueTask<Frame> ReceivePrefixAsync()
    {
        try
        {
            await _output.ReadExactlyAsync(_prefix);
            return Frame.ReadPrefix(_prefix);
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException)
        {
            await SocketThread.LeaveAsync();
            throw new WorkerLostException(fault);
        }
    }

    /// <summary>Fills the buffer with a frame's payload.</summary>
    /// <exception cref="WorkerLostException">The worker has gone.</exception>
    public async ValueTask ReceiveAsync(Memory<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            try
            {
                var count = await _output.ReadAtLeastAsync(buffer, minimumBytes: 1);
                buffer = buffer[count..];
            }
            catch (IOException fault)
            {
                throw new WorkerLostException(fault);
            }
            finally
            {
                await SocketThread.LeaveAsync();
            }
        }
    }

    public void Kill()
    {
        _killed = true;
        try
        {
            // The tree is killed only where needed, because finding it means reading about every process of the
            // machine.
            _process.Kill(entireProcessTree: MayHaveChildren);
        }
        catch (Exception fault) when (fault is InvalidOperationException or Win32Exception or AggregateException)
        {
            // The worker has ended already.
        }
    }

    /// <summary>Kills the worker if it still runs, and waits for it to exit.</summary>
    /// <returns>The exit status, and the start of the worker's standard error, which may quote a job's input.</returns>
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

    // Only the start is kept, but the stream is read to its end, because a worker that prints much would block.
    private static async Task<string> DrainAsync(Stream errors)
    {
        await using (errors)
        {
            var start = new byte[1024];
            var length = await errors.ReadAtLeastAsync(start, start.Length, throwOnEndOfStream: false);
            var rest = new byte[start.Length];
            do
            {
                await SocketThread.LeaveAsync();
            } while (await errors.ReadAsync(rest) > 0);

            await SocketThread.LeaveAsync();
            return Encoding.UTF8.GetString(start, 0, length).Trim();
        }
    }
}
