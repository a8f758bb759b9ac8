using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using IngestProxy.Commands.Disk;

namespace IngestProxy.Commands.Comparison;

/// <summary>
/// <c>--sample</c>: the files whose paths have the highest hashes. Every file has the same chance, each run draws the
/// same ones, and any beginning of the sample is a fair sample too.
/// </summary>
internal static class Sample
{
    public static Ranking<FolderEntry> Of(IEnumerable<FolderEntry> entries, int size)
    {
        var sample = new Ranking<FolderEntry>(size);
        foreach (var entry in entries)
        {
            var hash = SHA256.HashData(Encoding.UTF8.GetBytes(DiskNames.ToKey(entry.Path)));
            sample.Add(entry, BinaryPrimitives.ReadInt64BigEndian(hash), entry.Path);
        }

        return sample;
    }

    /// <summary>Where the share among all files lies, with a confidence of 95%: Wilson's interval.</summary>
    public static (double Low, double High) Interval(long found, long drawn)
    {
        const double Z = 1.96;
        var middle = (found + (Z * Z / 2)) / (drawn + (Z * Z));
        var margin = Z / (drawn + (Z * Z)) * Math.Sqrt(((double)found * (drawn - found) / drawn) + (Z * Z / 4));
        return (Math.Max(middle - margin, 0), Math.Min(middle + margin, 1));
    }
}
