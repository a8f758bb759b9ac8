using System.Text;
using IngestProxy.Benchmarks.Documents;

namespace IngestProxy.Benchmarks.Load;

/// <summary>Bulks are made beforehand, so that sending one costs a single write.</summary>
internal static class Bulks
{
    private const int FilesInBulk = 20,
        BytesInBulk = 5_000_000;

    public static string Source(Document file) => $$"""{"data":"{{Convert.ToBase64String(file.Bytes)}}"}""";

    public static Request[] OfFiles(IEnumerable<Document> files) =>
        [.. Cut([.. files], file => file).Select(bulk => Of(bulk.Select(Source)))];

    /// <summary>
    /// Mixes files, always alike, into bulks of 20 or of 5 MB. A few small ones are repeated to fill a bulk, all
    /// equally often.
    /// </summary>
    public static List<List<T>> Cut<T>(T[] items, Func<T, Document> file)
    {
        long Size(T item) => file(item).Bytes.Length * 4L / 3;
        var copies = Math.Max(1, Math.Min(FilesInBulk / items.Length, BytesInBulk / Math.Max(1, items.Sum(Size))));
        T[] mixed = [.. Enumerable.Repeat(items, (int)copies).SelectMany(copy => copy)];
        new Random(1).Shuffle(mixed);

        List<List<T>> bulks =
        [
            [],
        ];
        foreach (var item in mixed)
        {
            if (
                bulks[^1].Count == FilesInBulk
                || (bulks[^1].Count > 0 && bulks[^1].Sum(Size) + Size(item) > BytesInBulk)
            )
            {
                bulks.Add([]);
            }

            bulks[^1].Add(item);
        }

        return bulks;
    }

    public static Request Of(IEnumerable<string> sources)
    {
        string[] items = [.. sources.Select(source => $"{{\"index\":{{}}}}\n{source}\n")];
        return new Request(Request.Bulk, Encoding.UTF8.GetBytes(string.Concat(items)), items.Length);
    }
}
