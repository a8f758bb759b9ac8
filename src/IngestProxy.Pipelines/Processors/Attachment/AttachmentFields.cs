using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Attachment;

/// <summary>
/// Finds the files in a document's attachment fields, whether their paths are nested or dotted, and has each file read.
/// </summary>
/// <param name="record">The attachment fields of the document's index.</param>
/// <param name="reader">Reads one file.</param>
/// <param name="isPartial">Whether the document is an update's <c>doc</c>, which is merged into the stored one.</param>
internal sealed class AttachmentFields(AttachmentRecord record, AttachmentReader reader, bool isPartial)
{
    private readonly AttachmentSettings _settings = AttachmentSettings.Of(record.Settings);

    public async ValueTask FillAsync(MapValue source)
    {
        try
        {
            foreach (var path in record.Fields.Keys)
            {
                await FillAsync(source, path, path);
            }
        }
        finally
        {
            reader.Budget.Release();
        }
    }

    private static bool IsBelow(string path, string ancestor) =>
        path.Length > ancestor.Length
        && path[ancestor.Length] == '.'
        && path.StartsWith(ancestor, StringComparison.Ordinal);

    // To the cluster, {"cv._content": …} is {"cv": {"_content": …}}.
    private static void NestDottedKeys(MapValue parent, string name)
    {
        if (parent[name] is not (null or MapValue))
        {
            return;
        }

        foreach (var (key, value) in parent.Where(member => IsBelow(member.Key, name)).ToList())
        {
            parent[name] ??= new MapValue();
            var nested = (MapValue)parent[name]!;
            nested[key[(name.Length + 1)..]] = value;
            parent.Remove(key);
        }
    }

    // Follows what remains of the field's path below this value. The full path is for messages.
    private async ValueTask FillAsync(Value value, string remainingPath, string path)
    {
        if (value is ListValue list)
        {
            foreach (var item in list)
            {
                await FillAsync(item, remainingPath, path);
            }
        }
        else if (value is MapValue parent)
        {
            NestDottedKeys(parent, remainingPath);
            foreach (var (key, member) in parent.ToList())
            {
                if (key == remainingPath)
                {
                    parent[key] = await ReadAsync(member, path, isPartial);
                }
                else if (IsBelow(remainingPath, key))
                {
                    await FillAsync(member, remainingPath[(key.Length + 1)..], path);
                }
            }
        }
    }

    private async ValueTask<Value> ReadAsync(Value value, string path, bool isMerged)
    {
        if (value is NullValue)
        {
            return value;
        }

        if (value is not ListValue list)
        {
            return await reader.ReadAsync(value, path, _settings, isMerged);
        }

        // An update replaces a list whole.
        for (var at = 0; at < list.Count; at++)
        {
            list[at] = await ReadAsync(list[at], path, isMerged: false);
        }

        return list;
    }
}
