using System.Text;
using System.Text.Unicode;
using static System.Buffers.Binary.BinaryPrimitives;

namespace IngestProxy.Extraction.Containers;

/// <summary>
/// Lists a zip's entries: from its central directory, or from the entries' own headers where that is lost or wrong.
/// </summary>
internal static class ZipDirectory
{
    private const int LocalHeaderLength = 30,
        CentralHeaderLength = 46,
        EndLength = 22,
        End64Length = 56,
        LocatorLength = 20;
    private const int EncryptedFlag = 1,
        DescriptorFlag = 8,
        Zip64Id = 1,
        UnicodePathId = 0x7075;

    private static ReadOnlySpan<byte> LocalSignature => "PK\x03\x04"u8;

    private static ReadOnlySpan<byte> CentralSignature => "PK\x01\x02"u8;

    /// <param name="zip">The whole file.</param>
    /// <param name="isWhole">Whether it is certain that no entry is missing.</param>
    public static List<ZipEntry> Read(ReadOnlySpan<byte> zip, out bool isWhole)
    {
        isWhole = true;
        if (ReadCentral(zip) is { } listed)
        {
            return listed;
        }

        // A directory with wrong offsets still says how many entries there are.
        var found = Salvage(zip);
        var end = FindEnd(zip);
        isWhole = end >= 0 && ReadUInt16LittleEndian(zip[(end + 10)..]) == found.Count;
        return found;
    }

    /// <summary>Where the data after a local header (APPNOTE 4.3.7) starts.</summary>
    public static int DataOffset(ReadOnlySpan<byte> zip, int header) =>
        (int)
            Math.Min(
                zip.Length,
                (long)header
                    + LocalHeaderLength
                    + ReadUInt16LittleEndian(zip[(header + 26)..])
                    + ReadUInt16LittleEndian(zip[(header + 28)..])
            );

    private static List<ZipEntry>? ReadCentral(ReadOnlySpan<byte> zip)
    {
        if (FindCentral(zip) is not var (start, count) || start >= (ulong)zip.Length)
        {
            return null;
        }

        List<ZipEntry> entries = [];
        for (var rest = zip[(int)start..]; rest.Length >= CentralHeaderLength && rest.StartsWith(CentralSignature); )
        {
            int nameLength = ReadUInt16LittleEndian(rest[28..]),
                extraLength = ReadUInt16LittleEndian(rest[30..]);
            var length = CentralHeaderLength + nameLength + extraLength + ReadUInt16LittleEndian(rest[32..]);
            if (length > rest.Length)
            {
                return null;
            }

            var extra = rest.Slice(CentralHeaderLength + nameLength, extraLength);
            var wide = ExtraField(extra, Zip64Id);
            var unpacked = Widen(rest[24..], ref wide);
            var packed = Widen(rest[20..], ref wide);
            var header = Widen(rest[42..], ref wide);
            if (header > zip.Length - LocalHeaderLength || !zip[(int)header..].StartsWith(LocalSignature))
            {
                return null;
            }

            var name = BestName(rest.Slice(CentralHeaderLength, nameLength), extra);
            entries.Add(Entry(name, rest[8..], (int)header, packed) with { Length = unpacked });
            rest = rest[length..];
        }

        return (ulong)entries.Count >= count && entries.Count > 0 ? entries : null;
    }

    // Only a comment of up to 65,535 bytes may follow the end record. -1 if there is no such record.
    private static int FindEnd(ReadOnlySpan<byte> zip)
    {
        var from = Math.Max(0, zip.Length - EndLength - ushort.MaxValue);
        var end = from + zip[from..].LastIndexOf("PK\x05\x06"u8);
        return end < from || end > zip.Length - EndLength ? -1 : end;
    }

    // APPNOTE 4.3.14 to 4.3.16.
    private static (ulong Start, ulong Count)? FindCentral(ReadOnlySpan<byte> zip)
    {
        var end = FindEnd(zip);
        if (end < 0)
        {
            return null;
        }

        if (end >= LocatorLength + End64Length && zip[(end - LocatorLength)..].StartsWith("PK\x06\x07"u8))
        {
            var end64 = ReadUInt64LittleEndian(zip[(end - 12)..]);
            if (end64 > (ulong)(zip.Length - End64Length))
            {
                return null;
            }

            return (ReadUInt64LittleEndian(zip[((int)end64 + 48)..]), ReadUInt64LittleEndian(zip[((int)end64 + 32)..]));
        }

        // A directory that does not end here belongs to a zip stored inside a truncated one.
        var start = ReadUInt32LittleEndian(zip[(end + 16)..]);
        return (long)start + ReadUInt32LittleEndian(zip[(end + 12)..]) == end
            ? (start, ReadUInt16LittleEndian(zip[(end + 10)..]))
            : null;
    }

    private static List<ZipEntry> Salvage(ReadOnlySpan<byte> zip)
    {
        List<ZipEntry> entries = [];
        var descriptorsHold = true;
        for (int position = 0, gap; (gap = zip[position..].IndexOf(LocalSignature)) >= 0; )
        {
            var header = position + gap;
            var rest = zip[header..];
            if (rest.Length < LocalHeaderLength)
            {
                break;
            }

            int nameLength = ReadUInt16LittleEndian(rest[26..]),
                extraLength = ReadUInt16LittleEndian(rest[28..]);
            if (LocalHeaderLength + nameLength + extraLength > rest.Length)
            {
                break;
            }

            position = DataOffset(zip, header);
            var wide = ExtraField(rest.Slice(LocalHeaderLength + nameLength, extraLength), Zip64Id);
            _ = Widen(rest[22..], ref wide);
            var packed = Widen(rest[18..], ref wide);
            if (packed == 0 && (rest[6] & DescriptorFlag) != 0)
            {
                // After one search has run to the end in vain no other is made, which keeps the time linear.
                var found = descriptorsHold ? FindDescriptor(zip[position..]) : -1;
                descriptorsHold = found >= 0;
                packed = descriptorsHold ? found : long.MaxValue;
            }

            entries.Add(Entry(rest.Slice(LocalHeaderLength, nameLength), rest[6..], header, packed));
            if (packed <= zip.Length - position)
            {
                position += (int)packed;
            }
            else if (rest[(LocalHeaderLength + nameLength + extraLength)..].StartsWith(LocalSignature))
            {
                break; // A stored zip, cut short.
            }
        }

        return entries;
    }

    // APPNOTE 4.3.9: the record after the data states the data's length. Its signature is optional.
    private static int FindDescriptor(ReadOnlySpan<byte> data)
    {
        for (int position = 0, gap; (gap = data[position..].IndexOf("PK"u8)) >= 0; position += 2)
        {
            position += gap;
            var rest = data[position..];
            if (rest.Length >= 12 && rest.StartsWith("PK\x07\x08"u8) && ReadUInt32LittleEndian(rest[8..]) == position)
            {
                return position;
            }

            if (
                position >= 12
                && (rest.StartsWith(LocalSignature) || rest.StartsWith(CentralSignature))
                && ReadUInt32LittleEndian(data[(position - 8)..]) == position - 12
            )
            {
                return position - 12;
            }
        }

        return -1;
    }

    private static ZipEntry Entry(
        ReadOnlySpan<byte> name,
        ReadOnlySpan<byte> flagsAndMethod,
        int header,
        long packed
    ) =>
        new(
            // In a double-byte code page a backslash may be half of a character.
            (
                Utf8.IsValid(name) ? Encoding.UTF8.GetString(name).Replace('\\', '/') : Encoding.Latin1.GetString(name)
            ).TrimStart('/'),
            ReadUInt16LittleEndian(flagsAndMethod[2..]),
            (flagsAndMethod[0] & EncryptedFlag) != 0,
            header,
            packed
        )
        {
            HasLegacyName = !Utf8.IsValid(name),
        };

    // APPNOTE 4.6.9: a version and a checksum, then the name in UTF-8.
    private static ReadOnlySpan<byte> BestName(ReadOnlySpan<byte> name, ReadOnlySpan<byte> extra) =>
        ExtraField(extra, UnicodePathId) is [1, _, _, _, _, _, ..] and var field ? field[5..] : name;

    private static ReadOnlySpan<byte> ExtraField(ReadOnlySpan<byte> extra, int id)
    {
        while (extra.Length >= 4)
        {
            var end = Math.Min(extra.Length, 4 + ReadUInt16LittleEndian(extra[2..]));
            if (ReadUInt16LittleEndian(extra) == id)
            {
                return extra[4..end];
            }

            extra = extra[end..];
        }

        return [];
    }

    // APPNOTE 4.5.3: each field that is all ones has its value in the Zip64 field, in a fixed order.
    private static long Widen(ReadOnlySpan<byte> field, ref ReadOnlySpan<byte> wide)
    {
        var narrow = ReadUInt32LittleEndian(field);
        if (narrow != uint.MaxValue || wide.Length < 8)
        {
            return narrow;
        }

        var value = ReadInt64LittleEndian(wide) & long.MaxValue;
        wide = wide[8..];
        return value;
    }
}
