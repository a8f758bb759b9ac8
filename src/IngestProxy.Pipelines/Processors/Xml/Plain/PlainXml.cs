using System.Buffers;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml.Plain;

/// <summary>The options of the nested layout that <see cref="PlainXml"/> can follow.</summary>
internal sealed record PlainShape(bool ToLower, bool ForceContent, bool ForceArray, bool RemoveEmpty, int MaxDepth);

/// <summary>
/// The fast path of the nested layout: from the bytes of a request to the bytes of JSON, with no object for each
/// element. It takes only the XML that programs usually write. Anything else, and every error, is left to the general
/// reader.
/// </summary>
internal static class PlainXml
{
    private const int LongestInput = 64 << 10;

    /// <param name="json">The XML as it stands between the quotes of a JSON string.</param>
    /// <param name="shape">The step's options.</param>
    /// <param name="root">The root element's key and value; null if the root element is empty.</param>
    /// <returns>False if the general reader must convert the XML.</returns>
    public static bool TryConvert(ReadOnlySpan<byte> json, PlainShape shape, out (string Key, Value Value)? root)
    {
        root = null;
        if (json.Length > LongestInput)
        {
            return false;
        }

        var bytes = ArrayPool<byte>.Shared.Rent(json.Length + PlainCharacters.SpareBytes);
        var nodes = ArrayPool<PlainNode>.Shared.Rent(PlainScanner.MaxNodesIn(json));
        try
        {
            if (!PlainCharacters.TryUnescape(json, bytes, out var length))
            {
                return false;
            }

            var scanner = new PlainScanner(bytes.AsSpan(0, length), nodes, shape);
            if (!scanner.TryReadDocument())
            {
                return false;
            }

            root = PlainJson.RootOf(bytes.AsSpan(0, length), nodes.AsSpan(0, scanner.NodeCount), shape);
            return true;
        }
        finally
        {
            ArrayPool<PlainNode>.Shared.Return(nodes);
            ArrayPool<byte>.Shared.Return(bytes);
        }
    }
}
