using System.IO.Compression;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>The files of a package, decrypted where its manifest says so (ODF 1.3, part 2, 3.4).</summary>
internal sealed class OpenDocumentPackage
{
    private readonly BoundedZip _zip;
    private readonly ExtractionContext _context;
    private readonly Dictionary<string, EntryEncryption> _encrypted = [];
    private readonly Dictionary<string, string> _folderTypes = [];

    public OpenDocumentPackage(BoundedZip zip, ExtractionContext context)
    {
        _zip = zip;
        _context = context;
        using var manifest = new PartReader(() => zip.Open("META-INF/manifest.xml"));
        for (string? path = null; manifest.NextDescendant(PartReader.Document); )
        {
            if (manifest.Name is "encryption-data" && path is not null && zip.Contains(path))
            {
                _encrypted[path] = new(manifest);
            }

            if (manifest.Name is not "file-entry")
            {
                continue;
            }

            path = manifest["full-path"];
            if (path is [_, .., '/'] && zip.Contains($"{path}content.xml"))
            {
                _folderTypes[path[..^1]] = manifest["media-type"] ?? "";
            }
        }
    }

    public IEnumerable<string> Names => _zip.Entries.Select(entry => entry.Name).Distinct();

    public bool IsEncrypted(string name) => _encrypted.ContainsKey(name);

    /// <summary>The type of the document that a folder holds, if the manifest gives one.</summary>
    public string? TypeOf(string folder) => _folderTypes.GetValueOrDefault(folder);

    /// <returns>Null if there is no such file.</returns>
    public Stream? Open(string name)
    {
        if (!_encrypted.TryGetValue(name, out var encryption))
        {
            return _zip.Open(name);
        }

        var password = _context.Request.Password;
        using var spool = new Spool();
        using var stored = _zip.Open(name) ?? Stream.Null;
        var packed = (password is null ? null : encryption.Decrypt(spool.Fill(stored).Span, password))
            ?? throw ExtractionException.Locked("OpenDocument file", password);
        return new UnpackingStream(
            new DeflateStream(new MemoryStream(packed), CompressionMode.Decompress),
            _context.Budget
        );
    }
}
