using System.Text;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using IngestProxy.Http;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Folders;

/// <summary>What the index holds of a file, apart from its text. <c>CutAt</c> is the limit that truncated it, if one did.</summary>
internal sealed record StoredFile(string? Stamp, string? Error, int? CutAt);

/// <summary>An index in <see cref="IndexFormat"/>, with its pipeline.</summary>
internal sealed class FileIndex(ProxyCalls proxy, string name)
{
    private const int PageSize = 1000;

    public ProxyCalls Proxy => proxy;

    public string Name => name;

    private string Pipeline => $"{name}-attachment";

    /// <exception cref="CommandException">It exists, but in no format that this release knows.</exception>
    public async Task<bool> ExistsAsync(CancellationToken cancellation)
    {
        var reply = await proxy.GetAsync(RequestTarget.PathOf(name, "_mapping"), cancellation);
        if (reply.ErrorType == "index_not_found_exception") return false;

        // An alias may stand for several.
        foreach (var (_, index) in proxy.Require($"read the index {name}", reply))
        {
            var mark = (index as MapValue)?.Find("mappings", "_meta", IndexFormat.VersionKey);
            if (!int.TryParse(mark?.AsText() ?? mark?.ToString(), out var version))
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

    /// <summary>Stores the pipeline if it is missing. One that exists stays as it is, but for an option that the job needs.</summary>
    public async Task PreparePipelineAsync(FolderJob job, CancellationToken cancellation)
    {
        var target = RequestTarget.PathOf("_ingest", "pipeline", Pipeline);
        var found = await proxy.GetAsync(target, cancellation);
        var existing = found.Status == 404 ? null : proxy.Require($"read the pipeline {Pipeline}", found)[Pipeline] as MapValue;
        var definition = new PipelineDefinition(existing ?? new MapValue(Encoding.UTF8.GetBytes(IndexFormat.Pipeline)));
        var hasChanged = job.Charset is not null && IndexFormat.AddCharsetField(definition);
        if (existing is not null && !hasChanged) return;

        var stored = await proxy.SendAsync(HttpMethod.Put, target, definition.Body, cancellation);
        var hint = stored.Status == 400 ? " (--url must be the proxy, not the cluster)" : "";
        proxy.Require($"store the pipeline {Pipeline}{hint}", stored);
    }

    public async Task CreateAsync(CancellationToken cancellation)
    {
        var reply = await PutAsync(RequestTarget.PathOf(name), IndexFormat.Definition, cancellation);

        // Another run may have been quicker.
        if (reply.ErrorType == "resource_already_exists_exception" && await ExistsAsync(cancellation)) return;
        proxy.Require($"create the index {name}", reply);
    }

    /// <summary>The files of one folder, by their paths in it. It reads doc values, so that the cluster loads no text.</summary>
    public async Task<Dictionary<string, StoredFile>> ListAsync(string folder, CancellationToken cancellation)
    {
        await proxy.RefreshAsync(name, cancellation);
        var search = new MapValue
        {
            ["query"] = new MapValue { ["term"] = new MapValue { ["file.folder"] = folder } },
            ["sort"] = new ListValue { "file.key" },
            ["docvalue_fields"] =
                new ListValue { "file.key", "file.stamp", "file.error", "file.indexed_chars", "attachment.truncated" },
            ["_source"] = false,
            ["size"] = PageSize,
        };
        Dictionary<string, StoredFile> files = [];
        while (true)
        {
            var reply = await SearchAsync(search, cancellation);
            var hits = proxy.Require($"list the index {name}", reply, SearchHit.ReadAll);
            foreach (var hit in hits) files[DiskNames.FromKey(hit.Field("file.key")?.AsText() ?? "")] = Describe(hit);

            if (hits.Count < PageSize) return files;
            search["search_after"] = hits[^1].Sort;
        }
    }

    /// <returns>The answer, which is an error if any shard has failed.</returns>
    public Task<Reply> SearchAsync(MapValue search, CancellationToken cancellation)
    {
        var target = $"{RequestTarget.PathOf(name, "_search")}?allow_partial_search_results=false";
        return proxy.SendAsync(HttpMethod.Post, target, search, cancellation);
    }

    public string BulkPath(bool hasFiles) =>
        $"{RequestTarget.PathOf(name, "_bulk")}?pipeline={(hasFiles ? Uri.EscapeDataString(Pipeline) : "_none")}";

    private static StoredFile Describe(SearchHit hit)
    {
        var isTruncated = hit.Field("attachment.truncated") == BoolValue.True;
        var limit = (int?)(hit.Field("file.indexed_chars") as NumberValue)?.Int64;
        return new StoredFile(
            hit.Field("file.stamp")?.AsText(), hit.Field("file.error")?.AsText(), isTruncated ? limit : null);
    }

    private Task<Reply> PutAsync(string target, string json, CancellationToken cancellation) =>
        proxy.SendAsync(HttpMethod.Put, target, new MapValue(Encoding.UTF8.GetBytes(json)), cancellation);
}
