using IngestProxy.Workers.Frames;

namespace IngestProxy.Workers.Host;

/// <summary>The input of one job, read from the frames that carry it.</summary>
internal sealed class JobInput(Stream pipe) : Stream
{
    private int _leftInFrame;
    private bool _hasEnded;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <exception cref="JobAbandonedException">The rest of the input will not come.</exception>
    public override int Read(Span<byte> buffer)
    {
        while (_leftInFrame == 0 && !_hasEnded)
        {
            var frame = Frame.ReadPrefix(pipe);
            if (frame.Kind is FrameKind.Abandon)
            {
                throw new JobAbandonedException();
            }

            _leftInFrame = frame.BodyLength;
            _hasEnded = frame.Kind is FrameKind.End;
        }

        var count = Math.Min(buffer.Length, _leftInFrame);
        pipe.ReadExactly(buffer[..count]);
        _leftInFrame -= count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    /// <summary>
    /// Discards the input that the handler has left unread, so that the next frame is read from its start.
    /// </summary>
    public void SkipRest()
    {
        if (!_hasEnded)
        {
            CopyTo(Null);
        }
    }

    /// <summary>Waits for the pool's reply to <see cref="FrameKind.CoresWanted"/>, which follows the input.</summary>
    public int ReadLentCores()
    {
        Span<byte> reply = stackalloc byte[Frame.PrefixLength + 1];
        pipe.ReadExactly(reply);
        return reply[^1];
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
