using System.Text;

namespace IngestProxy.Extraction.Formats.Ooxml.Markup;

/// <summary>Takes apart what is between the angle brackets of a start tag.</summary>
internal static class XmlTag
{
    private const int LongestCachedName = 64;

    // Names recur, so each is made a string once. Threads may overwrite each other's entries, which only costs a miss.
    private static readonly string?[] Names = new string?[4096];

    public static string LocalName(ReadOnlySpan<byte> tag)
    {
        int start = 0, end = 0, hash = 0;
        for (; end < tag.Length && tag[end] is > (byte)' ' and not (byte)'/'; end++)
        {
            (start, hash) = tag[end] == ':' ? (end + 1, 0) : (start, (hash * 31) + tag[end]);
        }

        var name = tag[start..end];
        if (name.Length > LongestCachedName) return Encoding.UTF8.GetString(name);
        ref var slot = ref Names[hash & (Names.Length - 1)];
        return slot is { } known && Ascii.Equals(name, known) ? known : slot = Encoding.UTF8.GetString(name);
    }

    /// <summary>Finds an attribute by its local name, and gives its value as written.</summary>
    public static bool TryFind(ReadOnlySpan<byte> tag, string name, bool needsPrefix, out ReadOnlySpan<byte> value)
    {
        while (TryTake(ref tag, out var found, out value))
        {
            var prefix = found.Length - name.Length;
            if (prefix < 0 || (prefix == 0 ? needsPrefix : found[prefix - 1] != ':')) continue;
            if (Ascii.Equals(found[prefix..], name) && !found.StartsWith("xmlns:"u8)) return true;
        }

        return false;
    }

    /// <summary>The element's namespace, if it declares that itself, as a root element must.</summary>
    public static string? DeclaredNamespace(ReadOnlySpan<byte> tag)
    {
        var nameEnd = tag.IndexOfAny(": \t\r\n"u8);
        var declaration = nameEnd >= 0 && tag[nameEnd] == ':' ? [.. "xmlns:"u8, .. tag[..nameEnd]] : "xmlns"u8.ToArray();
        while (TryTake(ref tag, out var name, out var value))
        {
            if (name.SequenceEqual(declaration)) return Encoding.UTF8.GetString(value);
        }

        return null;
    }

    private static bool TryTake(scoped ref ReadOnlySpan<byte> rest, out ReadOnlySpan<byte> name, out ReadOnlySpan<byte> value)
    {
        name = value = [];
        var open = rest.IndexOfAny((byte)'"', (byte)'\'');
        var length = open < 0 ? -1 : rest[(open + 1)..].IndexOf(rest[open]);
        if (length < 0) return false;

        var end = open;
        while (end > 0 && rest[end - 1] is <= (byte)' ' or (byte)'=') end--;
        var start = end;
        while (start > 0 && rest[start - 1] > ' ') start--;

        name = rest[start..end];
        value = rest.Slice(open + 1, length);
        rest = rest[(open + length + 2)..];
        return true;
    }
}
