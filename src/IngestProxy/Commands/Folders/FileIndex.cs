using System.Text.Json;
using Elastic.Clients.Elasticsearch;
using Elastic.Clients.Elasticsearch.IndexManagement;
using Elastic.Clients.Elasticsearch.QueryDsl;
using Elastic.Transport;
using Elastic.Transport.Products.Elasticsearch;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using HttpMethod = Elastic.Transport.HttpMethod;

namespace IngestProxy.Commands.Folders;

/// <summary>What the index holds of a file, apart from its text. <c>CutAt</c> is the limit that truncated it, if one did.</summary>
internal sealed record StoredFile(string? Stamp, string? Error, int? CutAt);

/// <summary>An index in <see cref="IndexFormat"/>, with its pipeline.</summary>
internal sealed class FileIndex(ProxyConnection connection, string name)
{
    private const int PageSize = 1000;

    public ProxyConnection Connection => connection;

    public string Name => name;

    private string Pipeline => $"{name}-attachment";

    /// <exception cref="CommandException">It exists, but in no format that this release knows.</exception>
    public async Task<bool> ExistsAsync(CancellationToken cancellation)
    {
        var answer = await connection.TryAsync(
            client => client.Indices.GetMappingAsync(new GetMappingRequest(name), cancellation), cancellation);
        if (answer.ElasticsearchServerError?.Error?.Type == "index_not_found_exception") return false;

        // An alias may stand for several.
        foreach (var index in connection.Require($"read the index {name}", answer).Mappings.Values)
        {
            if (index.Mappings.Meta is not { } meta || !meta.TryGetValue(IndexFormat.VersionKey, out var mark)
                || !int.TryParse($"{mark}", out var version))
            {
                throw new CommandException(
                    $"The index {name} was not made by ingest-proxy index FOLDER, and is left as it is. Name another with --index.");
            }

            if (version > IndexFormat.Version)
            {
                throw new CommandException(
                    $"The index {name} has format {version}, and this release knows {IndexFormat.Version}. Upgrade ingest-proxy.");
            }
        }

        return true;
    }

    public async Task CreatePipelineIfMissingAsync(CancellationToken cancellation)
    {
        var path = $"_ingest/pipeline/{Uri.EscapeDataString(Pipeline)}";
        var found = await connection.SendAsync<UnreadAnswer>(HttpMethod.GET, path, null, cancellation);
        if (found.ApiCallDetails.HttpStatusCode != 404)
        {
            connection.Require($"read the pipeline {Pipeline}", found);
            return;
        }

        var stored = await connection.SendAsync<UnreadAnswer>(
            HttpMethod.PUT, path, PostData.String(IndexFormat.Pipeline), cancellation);
        var hint = stored.ApiCallDetails.HttpStatusCode == 400 ? " (--url must be the proxy, not the cluster)" : "";
        connection.Require($"store the pipeline {Pipeline}{hint}", stored);
    }

    public async Task CreateAsync(CancellationToken cancellation)
    {
        var answer = await connection.SendAsync<CreateIndexResponse>(
            HttpMethod.PUT, Uri.EscapeDataString(name), PostData.String(IndexFormat.Definition), cancellation);

        // Another run may have been quicker.
        if (answer.ElasticsearchServerError?.Error?.Type == "resource_already_exists_exception" && await ExistsAsync(cancellation)) return;
        connection.Require($"create the index {name}", answer);
    }

    /// <summary>The files of one folder, by their paths in it. It reads doc values, so that the cluster loads no text.</summary>
    public async Task<Dictionary<string, StoredFile>> ListAsync(string folder, CancellationToken cancellation)
    {
        await connection.RefreshAsync(name, cancellation);
        string[] fields = ["file.key", "file.stamp", "file.error", "file.indexed_chars", "attachment.truncated"];
        var request = new SearchRequest(name)
        {
            Query = new TermQuery { Field = "file.folder", Value = folder },
            Sort = [new FieldSort { Field = "file.key" }],
            DocvalueFields = [.. fields.Select(field => new FieldAndFormat { Field = field })],
            Source = false,
            Size = PageSize,
            AllowPartialSearchResults = false,
        };
        Dictionary<string, StoredFile> files = [];
        while (true)
        {
            var page = await connection.CallAsync(
                $"list the index {name}", client => client.SearchAsync<object>(request, cancellation), cancellation);
            foreach (var hit in page.Hits)
            {
                JsonElement? Value(string field) => hit.Fields?.GetValueOrDefault(field) is JsonElement values ? values[0] : null;
                files[DiskNames.FromKey($"{Value("file.key")}")] = new StoredFile(
                    Value("file.stamp")?.GetString(),
                    Value("file.error")?.GetString(),
                    Value("attachment.truncated")?.GetBoolean() == true ? Value("file.indexed_chars")?.GetInt32() : null);
            }

            if (page.Hits.Count < PageSize) return files;
            request.SearchAfter = [.. page.Hits.Last().Sort!];
        }
    }

    public string BulkPath(bool hasFiles) =>
        $"{Uri.EscapeDataString(name)}/_bulk?pipeline={(hasFiles ? Uri.EscapeDataString(Pipeline) : "_none")}";

    /// <summary>Only a status and an error: an operator's pipeline may hold steps that the client has no type for.</summary>
    private sealed class UnreadAnswer : ElasticsearchResponse;
}
