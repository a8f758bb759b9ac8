using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using IngestProxy.Commands.Feeds.Reading;
using Microsoft.Win32.SafeHandles;

namespace IngestProxy.Commands.Feeds;

/// <summary>
/// The ids that a feed has used so far: a hash table in a temp file, since in memory it would grow with the feed.
/// </summary>
/// <remarks>Each method throws what a full or missing temp folder causes.</remarks>
internal sealed class SeenIds : IDisposable
{
    private const int BucketEntries = 64;
    private const int BucketBytes = BucketEntries * 32;

    // No feed can be made to fill one bucket, and so to double the table again and again.
    private readonly string _salt = RandomNumberGenerator.GetHexString(16);
    private readonly Entry[] _bucket = new Entry[BucketEntries];
    private readonly SafeFileHandle _file;
    private long _buckets = 1;

    public SeenIds()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        _file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, options);
        if (options == FileOptions.None)
        {
            File.Delete(path); // Now not even a killed process leaves it behind.
        }

        Write(0, []);
    }

    /// <returns>The record that had this id first; null if it is this one.</returns>
    public RecordPlace? Add(string id, RecordPlace place)
    {
        var hash = MemoryMarshal.Read<UInt128>(SHA256.HashData(Encoding.UTF8.GetBytes(_salt + id)));
        while (true)
        {
            var number = (long)hash & (_buckets - 1);
            var entries = Read(number);
            foreach (var entry in entries)
            {
                if (entry.Hash == hash)
                {
                    return entry.Place;
                }
            }

            if (entries.Length < BucketEntries)
            {
                Write(number, [.. entries, new Entry(hash, place)]);
                return null;
            }

            Double();
        }
    }

    public void Dispose() => _file.Dispose();

    // One more bit of the hash divides each bucket between itself and a new one.
    private void Double()
    {
        for (var number = 0L; number < _buckets; number++)
        {
            var entries = Read(number).ToArray();
            Write(number, Array.FindAll(entries, entry => ((long)entry.Hash & _buckets) == 0));
            Write(number + _buckets, Array.FindAll(entries, entry => ((long)entry.Hash & _buckets) != 0));
        }

        _buckets *= 2;
    }

    private ReadOnlySpan<Entry> Read(long number)
    {
        RandomAccess.Read(_file, MemoryMarshal.AsBytes(_bucket.AsSpan()), number * BucketBytes);
        return Array.FindIndex(_bucket, entry => entry.Place.Number == 0) is >= 0 and var free
            ? _bucket.AsSpan(0, free)
            : _bucket;
    }

    private void Write(long number, ReadOnlySpan<Entry> entries)
    {
        entries.CopyTo(_bucket);
        _bucket.AsSpan(entries.Length).Clear();
        RandomAccess.Write(_file, MemoryMarshal.AsBytes(_bucket.AsSpan()), number * BucketBytes);
    }

    [StructLayout(LayoutKind.Sequential, Size = BucketBytes / BucketEntries)]
    private readonly record struct Entry(UInt128 Hash, RecordPlace Place);
}
