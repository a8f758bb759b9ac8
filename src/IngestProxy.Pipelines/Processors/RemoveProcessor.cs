using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary><c>remove</c>: takes away the named fields, or with <c>keep</c>, all the others.</summary>
internal sealed class RemoveProcessor : IProcessor
{
    private readonly List<TemplatedPath> _remove;
    private readonly List<TemplatedPath> _keep;
    private readonly bool _ignoreMissing;

    public RemoveProcessor(ProcessorConfig config)
    {
        _remove = ReadPaths(config, "field");
        _keep = ReadPaths(config, "keep");
        _ignoreMissing = config.Flag("ignore_missing");
        if (_remove.Count == 0 && _keep.Count == 0)
        {
            throw config.Error("keep", "or [field] must be specified");
        }

        if (_remove.Count > 0 && _keep.Count > 0)
        {
            throw config.Error("keep", "and [field] cannot both be used in the same processor");
        }
    }

    public ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        // The engines differ on metadata and on a name that a template leaves empty.
        var fields = _remove.ConvertAll(field => field.For(document));
        if (!fields.TrueForAll(field => field.IsOrdinary))
        {
            throw new NotNativeException();
        }

        if (NameDependsOnEarlierRemoval(fields))
        {
            throw new NotNativeException();
        }

        foreach (var field in fields)
        {
            if (!_ignoreMissing && context.Cluster.IsOpenSearch && document.Find(field) is null)
            {
                throw IngestException.IllegalArgument($"field [{field}] doesn't exist");
            }

            document.Remove(field, _ignoreMissing);
        }

        if (_keep.Count > 0)
        {
            var keptPaths = _keep.ConvertAll(field => field.For(document).Text + ".");
            KeepOnly(document, document.Source, "", keptPaths);
        }

        return default;
    }

    // The cluster fills in each template only after it has removed the fields before it.
    private bool NameDependsOnEarlierRemoval(List<FieldPath> fields)
    {
        for (var at = 1; at < _remove.Count; at++)
        {
            if (!_remove[at].IsConstant && fields.Take(at).Any(_remove[at].MayDependOn))
            {
                return true;
            }
        }

        return false;
    }

    // Fields are removed by their path, as the cluster does it, so a key with a dot in it cannot be removed.
    private static void KeepOnly(IngestDocument document, MapValue map, string prefix, List<string> kept)
    {
        // Start at the end, since removing a member moves all that follow it.
        foreach (var (key, value) in map.Reverse())
        {
            ValueLimit.Check();
            var path = $"{prefix}{key}.";
            if (kept.Exists(keep => path.StartsWith(keep, StringComparison.Ordinal)))
            {
                continue;
            }

            var holdsKeptField = kept.Exists(keep => keep.StartsWith(path, StringComparison.Ordinal));
            if (!holdsKeptField)
            {
                document.Remove(new FieldPath(prefix + key), ignoreMissing: true);
            }
            else if (value is MapValue inner)
            {
                KeepOnly(document, inner, path, kept);
            }
        }
    }

    private static List<TemplatedPath> ReadPaths(ProcessorConfig config, string option)
    {
        IEnumerable<Value> names = config.Optional(option) switch
        {
            null => [],
            ListValue list => list,
            var one => [one],
        };
        return [.. names.Select(ToPath)];

        TemplatedPath ToPath(Value name) =>
            new(name.AsText() ?? throw config.Error(option, "must be a string or a list of strings"));
    }
}
