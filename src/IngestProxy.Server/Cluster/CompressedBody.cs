using System.Buffers;
using System.IO.Compression;
using IngestProxy.Extraction.Input;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Cluster;

/// <summary>
/// A body in gzip. It is made beforehand, so that it has a length and can be signed and sent more than once.
/// </summary>
internal sealed class CompressedBody : IDisposable
{
    // Elasticsearch uses this level for its answers. The fastest level would leave a bulk half as large again.
    private static readonly ZLibCompressionOptions Level = new() { CompressionLevel = 3 };

    private readonly Spool _spool;

    /// <exception cref="SpoolException">The body is large, and the temp folder cannot take it.</exception>
    public CompressedBody(OutputBuffer plain, ISpoolMemory? memory)
    {
        _spool = new Spool { Memory = memory };
        try
        {
            // GZipStream needs a stream to write to, which is emptied into the spool after each slice.
            using var packed = new MemoryStream();
            using (var packer = new GZipStream(packed, Level, leaveOpen: true))
            {
                foreach (var slice in plain.Slices())
                {
                    packer.Write(slice.Span);
                    MoveToSpool(packed);
                }
            }

            MoveToSpool(packed);
            Bytes.Append(_spool.Complete());
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public OutputBuffer Bytes { get; } = new();

    public void Dispose()
    {
        Bytes.Dispose();
        _spool.Dispose();
    }

    private void MoveToSpool(MemoryStream packed)
    {
        _spool.Write(packed.GetBuffer().AsSpan(0, (int)packed.Length));
        packed.SetLength(0);
    }
}
