using IngestProxy.Extraction.Input;
using OpenMcdf;

namespace IngestProxy.Extraction.Containers;

/// <summary>The top level of an OLE2 file ([MS-CFB]). What is damaged in it counts as absent.</summary>
internal sealed class CompoundFile : IDisposable
{
    private readonly RootStorage? _root;
    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase);

    public CompoundFile(DocumentInput input)
    {
        try
        {
            _root = RootStorage.Open(input.OpenStream());
            foreach (var entry in _root.EnumerateEntries())
            {
                if (!_names.Add(entry.Name)) break; // The directory runs in a circle.
            }
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            // The names before the damage often suffice to tell the type.
        }
    }

    public static ReadOnlySpan<byte> Signature => [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1];

    /// <summary>The names of its streams and storages, which match in any letter case.</summary>
    public IReadOnlySet<string> Names => _names;

    /// <returns>Null if there is no such stream.</returns>
    public Stream? Open(string name)
    {
        try
        {
            return _root is not null && _root.TryOpenStream(name, out var stream) ? stream : null;
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            return null;
        }
    }

    /// <summary>Whether <paramref name="text"/> occurs near the start of a stream.</summary>
    public bool Mentions(string name, ReadOnlySpan<byte> text)
    {
        using var stream = Open(name);
        Span<byte> start = stackalloc byte[1024];
        try
        {
            return stream is not null && start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].IndexOf(text) >= 0;
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            return false;
        }
    }

    public void Dispose() => _root?.Dispose();

    // OpenMcdf reports a malformed file with many types of exception.
    private static bool IsDamage(Exception fault) => fault is not OutOfMemoryException;
}
