using System.Text;

namespace IngestProxy.Extraction.Markup;

/// <summary>Takes apart what is between the angle brackets of a start tag.</summary>
internal static class XmlTag
{
    private const int LongestCachedName = 64;
    private const int SlotBits = 12;
    private const ulong FibonacciHashFactor = 0x9E3779B97F4A7C15;

    // Names recur, so each is made a string once. Threads may overwrite each other's entries, which only costs a miss.
    private static readonly KnownName?[] Names = new KnownName?[1 << SlotBits];

    public static string LocalName(ReadOnlySpan<byte> tag)
    {
        var start = 0;
        var end = 0;
        var tail = 0UL;
        for (; end < tag.Length && tag[end] is > (byte)' ' and not (byte)'/'; end++)
        {
            tail = (tail << 8) | tag[end];
            if (tag[end] == ':')
            {
                start = end + 1;
                tail = 0;
            }
        }

        // The tail holds a name's last eight bytes. Those are the whole of most names, which then need no further
        // comparing.
        var name = tag[start..end];
        ref var slot = ref Names[((tail + (uint)name.Length) * FibonacciHashFactor) >> (64 - SlotBits)];
        var known = slot;
        if (
            known is not null
            && known.Tail == tail
            && known.Length == name.Length
            && (name.Length <= sizeof(ulong) || Ascii.Equals(name, known.Text))
        )
        {
            return known.Text;
        }

        var text = Encoding.UTF8.GetString(name);
        if (name.Length <= LongestCachedName)
        {
            slot = new KnownName(tail, name.Length, text);
        }

        return text;
    }

    /// <summary>Finds an attribute by its local name, and gives its value as written.</summary>
    public static bool TryFind(ReadOnlySpan<byte> tag, string name, bool needsPrefix, out ReadOnlySpan<byte> value)
    {
        // The search goes from one quoted value to the next. The name before a value is compared from its end, where
        // most names differ at once.
        var from = 0;
        for (var open = 0; open < tag.Length; open++)
        {
            if (tag[open] is not ((byte)'"' or (byte)'\''))
            {
                continue;
            }

            var length = tag[(open + 1)..].IndexOf(tag[open]);
            if (length < 0)
            {
                break;
            }

            var end = open;
            while (end > from && tag[end - 1] is <= (byte)' ' or (byte)'=')
            {
                end--;
            }

            if (end > from && tag[end - 1] == name[^1] && EndsWithName(tag[from..end], name, needsPrefix))
            {
                value = tag.Slice(open + 1, length);
                return true;
            }

            open += length + 1;
            from = open + 1;
        }

        value = [];
        return false;
    }

    /// <summary>The element's namespace, if it declares that itself, as a root element must.</summary>
    public static string? DeclaredNamespace(ReadOnlySpan<byte> tag)
    {
        var nameEnd = tag.IndexOfAny(": \t\r\n"u8);
        var declaration =
            nameEnd >= 0 && tag[nameEnd] == ':' ? [.. "xmlns:"u8, .. tag[..nameEnd]] : "xmlns"u8.ToArray();
        while (TryTakeAttribute(ref tag, out var name, out var value))
        {
            if (name.SequenceEqual(declaration))
            {
                return Encoding.UTF8.GetString(value);
            }
        }

        return null;
    }

    private static bool EndsWithName(ReadOnlySpan<byte> text, string name, bool needsPrefix)
    {
        var start = text.Length - name.Length;
        if (start < 0)
        {
            return false;
        }

        for (var at = 0; at < name.Length; at++)
        {
            if (text[start + at] != name[at])
            {
                return false;
            }
        }

        if (start == 0 || text[start - 1] <= ' ')
        {
            return !needsPrefix;
        }

        // A namespace declaration such as xmlns:id is no attribute named "id".
        return text[start - 1] == ':'
            && !text[(text.LastIndexOfAnyInRange((byte)0, (byte)' ') + 1)..].StartsWith("xmlns:"u8);
    }

    private static bool TryTakeAttribute(
        scoped ref ReadOnlySpan<byte> rest,
        out ReadOnlySpan<byte> name,
        out ReadOnlySpan<byte> value
    )
    {
        name = [];
        value = [];
        var open = rest.IndexOfAny((byte)'"', (byte)'\'');
        var length = open < 0 ? -1 : rest[(open + 1)..].IndexOf(rest[open]);
        if (length < 0)
        {
            return false;
        }

        var end = open;
        while (end > 0 && rest[end - 1] is <= (byte)' ' or (byte)'=')
        {
            end--;
        }

        var start = end;
        while (start > 0 && rest[start - 1] > ' ')
        {
            start--;
        }

        name = rest[start..end];
        value = rest.Slice(open + 1, length);
        rest = rest[(open + length + 2)..];
        return true;
    }

    private sealed record KnownName(ulong Tail, int Length, string Text);
}
