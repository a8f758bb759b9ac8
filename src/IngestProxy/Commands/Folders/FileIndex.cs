using System.Text;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using IngestProxy.Extraction;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Folders;

/// <summary>An index in <see cref="IndexFormat"/>.</summary>
internal sealed class FileIndex(ProxyCalls proxy, string name)
{
    private const int PageSize = 1000;

    // As ExistsAsync has last seen it.
    private MapValue? _mapping;

    public ProxyCalls Proxy => proxy;

    public string Name => name;

    /// <exception cref="CommandException">It exists, but in no format that this release knows.</exception>
    public async Task<bool> ExistsAsync(CancellationToken cancellation)
    {
        var reply = await proxy.GetAsync(RequestTarget.PathOf(name, "_mapping"), cancellation);
        if (reply.ErrorType == "index_not_found_exception")
        {
            return false;
        }

        // An alias may stand for several.
        foreach (var (_, index) in proxy.Require($"read the index [{name}]", reply))
        {
            var mark = (index as MapValue)?.Find("mappings", "_meta", IndexFormat.VersionKey);
            if (!int.TryParse(mark?.AsText() ?? mark?.ToString(), out var version))
            {
                throw new CommandException(
                    $"The index [{name}] was not made by ingest-proxy index FOLDER, "
                        + "so this command does not use it. Name another with --index."
                );
            }

            if (version > IndexFormat.Version)
            {
                throw new CommandException(
                    $"The index [{name}] has format {version}, "
                        + $"and this release knows {IndexFormat.Version}. Upgrade ingest-proxy."
                );
            }

            _mapping = (index as MapValue)?.Find("mappings", "properties") as MapValue;
        }

        return true;
    }

    /// <param name="fields">Those that its files will have.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task CreateAsync(FieldSet fields, CancellationToken cancellation)
    {
        var definition = JsonReader.ReadObject(Encoding.UTF8.GetBytes(IndexFormat.Definition));
        ((MapValue)definition.Find("mappings", "properties")!).Merge(FieldMappings.Missing(fields, mapping: null)!);
        var reply = await proxy.SendAsync(HttpMethod.Put, RequestTarget.PathOf(name), definition, cancellation);

        // Another run may have been quicker.
        var isMadeByOther = reply.ErrorType == "resource_already_exists_exception" && await ExistsAsync(cancellation);
        if (isMadeByOther)
        {
            await AddFieldsAsync(fields, isNeeded: true, cancellation);
        }
        else
        {
            proxy.Require($"create the index [{name}]", reply);
        }
    }

    /// <summary>Adds what the mapping lacks. Nothing that it has is changed.</summary>
    /// <param name="fields">Those that its files will have.</param>
    /// <param name="isNeeded">False lets a key that may not change the mapping go on without.</param>
    /// <param name="cancellation">Stops it.</param>
    public async Task AddFieldsAsync(FieldSet fields, bool isNeeded, CancellationToken cancellation)
    {
        if (FieldMappings.Missing(fields, _mapping ?? new MapValue()) is not { } missing)
        {
            return;
        }

        var target = RequestTarget.PathOf(name, "_mapping");
        var reply = await proxy.SendAsync(
            HttpMethod.Put,
            target,
            new MapValue { ["properties"] = missing },
            cancellation
        );
        if (isNeeded || reply.Status != 403)
        {
            proxy.Require($"add fields to the index [{name}]", reply);
        }
    }

    /// <summary>Whether its documents can say how they were read.</summary>
    public bool KeepsReadings() => _mapping?.Find("file", "properties", "reading") is not null;

    /// <summary>
    /// The files of one folder, by their paths in it. It reads doc values, so that the cluster loads no text.
    /// </summary>
    public async Task<Dictionary<string, StoredFile>> ListAsync(string folder, CancellationToken cancellation)
    {
        await proxy.RefreshAsync(name, cancellation);
        var query = new MapValue
        {
            ["filter"] = new MapValue { ["term"] = new MapValue { ["file.folder"] = folder } },
            ["should"] = new MapValue
            {
                ["exists"] = new MapValue { ["field"] = IndexFormat.Text, ["_name"] = StoredFile.HasContent },
            },
        };
        var search = new MapValue
        {
            ["query"] = new MapValue { ["bool"] = query },
            ["sort"] = new ListValue { "file.key" },
            ["docvalue_fields"] = new ListValue(StoredFile.Fields.Select(field => (Value)field)),
            ["_source"] = false,
            ["size"] = PageSize,
        };
        Dictionary<string, StoredFile> files = [];
        Dictionary<string, Reading> readings = [];
        while (true)
        {
            var reply = await SearchAsync(search, cancellation);
            var hits = proxy.Require($"list the index [{name}]", reply, SearchHit.ReadAll);
            foreach (var hit in hits)
            {
                files[DiskNames.FromKey(hit.Field("file.key")?.AsText() ?? "")] = StoredFile.Of(hit, readings);
            }

            if (hits.Count < PageSize)
            {
                return files;
            }

            search["search_after"] = hits[^1].Sort;
        }
    }

    /// <returns>The answer, which is an error if any shard has failed.</returns>
    public Task<Reply> SearchAsync(MapValue search, CancellationToken cancellation)
    {
        var target = $"{RequestTarget.PathOf(name, "_search")}?allow_partial_search_results=false";
        return proxy.SendAsync(HttpMethod.Post, target, search, cancellation);
    }

    /// <param name="pipeline">Null for none.</param>
    public string BulkPath(string? pipeline) =>
        $"{RequestTarget.PathOf(name, "_bulk")}?pipeline={Uri.EscapeDataString(pipeline ?? "_none")}";
}
