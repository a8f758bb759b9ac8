using System.Buffers;
using System.IO.MemoryMappedFiles;

namespace IngestProxy.Extraction.Input;

/// <summary>Maps a whole file as read-only memory. The caller still owns the file, and must close it.</summary>
internal sealed unsafe class MappedFile : MemoryManager<byte>
{
    private readonly MemoryMappedViewAccessor _view;
    private readonly FileStream _file;
    private readonly int _length;
    private byte* _start;

    public MappedFile(FileStream file)
    {
        if (file.Length > int.MaxValue)
        {
            throw new IOException("A file of more than 2 GiB cannot be read.");
        }

        _file = file;
        _length = (int)file.Length;
        using var map = MemoryMappedFile.CreateFromFile(
            file,
            mapName: null,
            capacity: 0,
            MemoryMappedFileAccess.Read,
            HandleInheritability.None,
            leaveOpen: true
        );
        _view = map.CreateViewAccessor(0, _length, MemoryMappedFileAccess.Read);
        _view.SafeMemoryMappedViewHandle.AcquirePointer(ref _start);
    }

    /// <summary>
    /// The path under which another process of this user can open the file on Linux, even if it has no name.
    /// </summary>
    public string SharedPath => $"/proc/{Environment.ProcessId}/fd/{_file.SafeFileHandle.DangerousGetHandle()}";

    public override Span<byte> GetSpan()
    {
        ObjectDisposedException.ThrowIf(_start is null, this);
        return new Span<byte>(_start, _length);
    }

    public override MemoryHandle Pin(int elementIndex = 0)
    {
        ObjectDisposedException.ThrowIf(_start is null, this);
        return new MemoryHandle(_start + elementIndex);
    }

    public override void Unpin() { }

    protected override void Dispose(bool disposing)
    {
        if (_start is null)
        {
            return;
        }

        _start = null;
        _view.SafeMemoryMappedViewHandle.ReleasePointer();
        _view.Dispose();
    }
}
