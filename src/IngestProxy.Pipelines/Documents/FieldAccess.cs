using System.Globalization;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Documents;

/// <summary>Reads, writes and removes the value at a path below a map, with the cluster's messages.</summary>
internal static class FieldAccess
{
    /// <returns>Null if there is nothing at the path.</returns>
    public static Value? Find(MapValue root, FieldPath path)
    {
        Value? value = root;
        foreach (var part in path.Parts)
        {
            value = Child(value, part);
        }

        return value;
    }

    /// <summary>As <see cref="Find"/>, but an index past the end of its list is an error.</summary>
    public static Value? FindStrictly(MapValue root, FieldPath path)
    {
        Value? value = root;
        foreach (var part in path.Parts)
        {
            if (value is ListValue list && AsInteger(part) is not null && IndexIn(list, part) is null)
            {
                throw Unresolved(list, part, path);
            }

            value = Child(value, part);
        }

        return value;
    }

    public static Value Get(MapValue root, FieldPath path) => Descend(root, path.Parts, path);

    public static void Set(MapValue root, FieldPath path, Value value)
    {
        var parts = path.Parts;
        if (parts.Length > JsonReader.MaxDepth)
        {
            throw IllegalArgument($"a path may have at most {JsonReader.MaxDepth} parts");
        }

        Value parent = root;
        foreach (var part in parts[..^1])
        {
            if (parent is MapValue map)
            {
                map[part] ??= new MapValue();
            }

            parent = Child(parent, part) ?? throw Unresolved(parent, part, path);
        }

        var leaf = parts[^1];
        switch (parent)
        {
            case MapValue map:
                map[leaf] = value;
                break;
            case ListValue list:
                list[IndexIn(list, leaf) ?? throw Unresolved(list, leaf, path)] = value;
                break;
            case NullValue:
                throw IllegalArgument($"cannot set [{leaf}] with null parent as part of path [{path}]");
            default:
                throw IllegalArgument(
                    $"cannot set [{leaf}] with parent object of type [{parent.JavaType}] as part of path [{path}]"
                );
        }
    }

    public static void Remove(MapValue root, FieldPath path)
    {
        var leaf = path.Parts[^1];
        switch (Descend(root, path.Parts[..^1], path))
        {
            case MapValue map when map.Remove(leaf):
                break;
            case MapValue map:
                throw Unresolved(map, leaf, path);
            case ListValue list:
                list.RemoveAt(IndexIn(list, leaf) ?? throw Unresolved(list, leaf, path));
                break;
            case NullValue:
                throw IllegalArgument($"cannot remove [{leaf}] from null as part of path [{path}]");
            case var other:
                throw IllegalArgument(
                    $"cannot remove [{leaf}] from object of type [{other.JavaType}] as part of path [{path}]"
                );
        }
    }

    private static Value Descend(Value value, ReadOnlySpan<string> parts, FieldPath path)
    {
        foreach (var part in parts)
        {
            value = Child(value, part) ?? throw Unresolved(value, part, path);
        }

        return value;
    }

    private static Value? Child(Value? parent, string part) =>
        parent switch
        {
            MapValue map => map[part],
            ListValue list when IndexIn(list, part) is { } index => list[index],
            _ => null,
        };

    private static int? IndexIn(ListValue list, string part)
    {
        var index = AsInteger(part);
        return index >= 0 && index < list.Count ? index : null;
    }

    private static int? AsInteger(string part) =>
        int.TryParse(part, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static IngestException Unresolved(Value parent, string part, FieldPath path) =>
        parent switch
        {
            MapValue => IllegalArgument($"field [{part}] not present as part of path [{path}]"),
            ListValue list when AsInteger(part) is { } index => IllegalArgument(
                $"[{index}] is out of bounds for array with length [{list.Count}] as part of path [{path}]"
            ),
            ListValue => IngestException.IllegalArgument(
                $"[{part}] is not an integer, cannot be used as an index as part of path [{path}]",
                new IngestException("number_format_exception", $"For input string: \"{part}\"")
            ),
            NullValue => IllegalArgument($"cannot resolve [{part}] from null as part of path [{path}]"),
            _ => IllegalArgument(
                $"cannot resolve [{part}] from object of type [{parent.JavaType}] as part of path [{path}]"
            ),
        };

    private static IngestException IllegalArgument(string reason) => IngestException.IllegalArgument(reason);
}
