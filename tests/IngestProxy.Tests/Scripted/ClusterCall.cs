using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;

namespace IngestProxy.Tests.Scripted;

/// <summary>A request that the scripted cluster has got.</summary>
public sealed record ClusterCall(string Method, string Target, IReadOnlyDictionary<string, string> Headers, string Body)
{
    public string Path => Target.Split('?')[0];

    public string[] Segments => Path.Split('/', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// The empty write, under a missing pipeline, with which the proxy asks whether a caller may write.
    /// </summary>
    public bool IsPermissionCheck => Target.Contains("permission-check", StringComparison.Ordinal);

    public bool IsWrite =>
        Method != "GET" && !IsPermissionCheck && Segments is [.., "_bulk"] or [_, "_doc" or "_create" or "_update", ..];

    /// <summary>The items of a bulk.</summary>
    public IReadOnlyList<SentItem> Items
    {
        get
        {
            var lines = new Queue<string>(Body.Split('\n', StringSplitOptions.RemoveEmptyEntries));
            List<SentItem> items = [];
            while (lines.TryDequeue(out var line))
            {
                var (action, parameters) = JsonNode.Parse(line)!.AsObject().Single();
                items.Add(new SentItem(action, parameters!, action == "delete" ? "" : lines.Dequeue()));
            }

            return items;
        }
    }

    /// <summary>The ids of a bulk's items, with spaces between them.</summary>
    public string Ids => string.Join(' ', Items.Select(item => item.Id));

    public static async Task<ClusterCall> ReadAsync(HttpRequestMessage request)
    {
        var body = request.Content is null ? [] : await request.Content.ReadAsByteArrayAsync();
        if (request.Content?.Headers.ContentEncoding.Contains("gzip") == true)
        {
            body = Unpack(body);
        }

        var headers = request
            .Headers.NonValidated.Concat(request.Content?.Headers.NonValidated ?? default)
            .ToDictionary(header => header.Key, header => header.Value.ToString(), StringComparer.OrdinalIgnoreCase);
        return new ClusterCall(
            request.Method.Method,
            request.RequestUri!.PathAndQuery,
            headers,
            Encoding.UTF8.GetString(body)
        );
    }

    private static byte[] Unpack(byte[] packed)
    {
        using var plain = new MemoryStream();
        using (var unpacker = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress))
        {
            unpacker.CopyTo(plain);
        }

        return plain.ToArray();
    }
}

public sealed record SentItem(string Action, JsonNode Parameters, string Source)
{
    public string? Id => Parameters["_id"]?.ToString();
}
