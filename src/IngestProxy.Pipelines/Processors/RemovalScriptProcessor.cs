using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary>A <c>script</c> that is a <see cref="RemovalScript"/>. Every other script is delegated.</summary>
internal sealed class RemovalScriptProcessor : IProcessor
{
    private readonly IReadOnlyList<string[]> _removals;

    public RemovalScriptProcessor(IReadOnlyList<string[]> removals)
    {
        // Each engine has its own rules for metadata.
        var touchesMetadata = removals.Any(keys => MetadataKeys.Contains(keys[0]));

        // The parents are looked up before anything is removed, so no removal may take away another's parent.
        var removesAParent = removals.Any(keys => removals.Any(other => other.AsSpan(..^1).StartsWith(keys)));
        if (touchesMetadata || removesAParent)
        {
            throw new NotNativeException();
        }

        _removals = removals;
    }

    public ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        // Where a parent is no map, the script may fail, and the cluster is left to say how.
        var fields = _removals
            .Select(keys => (Parent: document.Source.Find(keys.AsSpan(..^1)) as MapValue, Key: keys[^1]))
            .ToList();
        if (fields.Exists(field => field.Parent is null))
        {
            throw new NotNativeException();
        }

        foreach (var (parent, key) in fields)
        {
            parent!.Remove(key);
        }

        return default;
    }
}
