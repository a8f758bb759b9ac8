using System.Text;
using System.Text.Json.Nodes;
using IngestProxy.Commands.Disk;

namespace IngestProxy.Commands.Folders;

/// <summary>An open file, as the lines of a bulk.</summary>
internal sealed class FileUpload : IDisposable
{
    private readonly FolderJob _job;
    private readonly Reading _reading;
    private readonly OpenFile _file;

    /// <exception cref="IOException">Or another of <see cref="IDisk.IsFault"/>: it cannot be opened.</exception>
    public FileUpload(FolderJob job, Reading reading, string path) =>
        (_job, _reading, Path, _file) = (job, reading, path, new OpenFile(System.IO.Path.Join(job.Folder, path)));

    public string Path { get; }

    public string Id => IndexFormat.IdOf(_job.Folder, Path);

    /// <summary>What was sent may be a mix of two versions.</summary>
    public bool HasChanged { get; private set; }

    /// <summary>Why reading broke off, and the request with it.</summary>
    public string? ReadFault => _file.ReadFault;

    public async Task WriteAsync(Stream body, CancellationToken cancellation)
    {
        await body.WriteAsync(Encoding.UTF8.GetBytes(Action + "{\"data\":\""), cancellation);
        await _file.WriteBase64Async(body, cancellation);

        // The stamp follows the bytes, so that it can be left out if they cannot be trusted.
        HasChanged = _file.HasChanged();
        await body.WriteAsync(Encoding.UTF8.GetBytes($"\",\"file\":{Describe(null)}}}\n"), cancellation);
    }

    /// <summary>The lines that store the file's name and its error, in the place of any earlier text.</summary>
    public string LinesForFailure(string error) => $"{Action}{{\"file\":{Describe(error)}}}\n";

    public void Dispose() => _file.Dispose();

    private string Action => $"{{\"index\":{{\"_id\":\"{Id}\"}}}}\n";

    private string Describe(string? error)
    {
        var file = new JsonObject
        {
            ["folder"] = _job.Folder,
            ["key"] = DiskNames.ToKey(Path),
            ["path"] = SafeText.Readable(_file.Path.Replace('/', System.IO.Path.DirectorySeparatorChar)),
            ["name"] = SafeText.Readable(System.IO.Path.GetFileName(Path)),
            ["size"] = _file.Status.Size,
            ["modified"] = _file.Status.Modified,
            ["indexed_chars"] = _job.IndexedChars,
            ["reading"] = _reading.ToString(),
        };
        if (!HasChanged)
        {
            file["stamp"] = _job.StampOf(_file.Status.Stamp);
        }

        if (_job.Charset is not null)
        {
            file["charset"] = _job.Charset;
        }

        if (error is not null)
        {
            file["error"] = error;
        }

        return file.ToJsonString();
    }
}
