using System.Text;
using System.Text.Unicode;
using static System.Buffers.Binary.BinaryPrimitives;

namespace IngestProxy.Extraction.Containers;

/// <summary>
/// Lists a zip's entries: from its central directory, or from the entries' own headers where that is lost or wrong.
/// </summary>
internal static class ZipDirectory
{
    private const int LocalHeaderLength = 30;
    private const int CentralHeaderLength = 46;
    private const int EndLength = 22;
    private const int End64Length = 56;
    private const int LocatorLength = 20;
    private const int DescriptorLength = 12;

    private const int EncryptedFlag = 1;
    private const int DescriptorFlag = 8;
    private const int Zip64Id = 1;
    private const int UnicodePathId = 0x7075;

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
        isWhole = end >= 0 && ReadUInt16LittleEndian(zip[(end + EndRecord.EntryCountAt)..]) == found.Count;
        return found;
    }

    /// <summary>Where the data after a local header (APPNOTE 4.3.7) starts.</summary>
    public static int DataOffset(ReadOnlySpan<byte> zip, int header)
    {
        var nameLength = ReadUInt16LittleEndian(zip[(header + LocalHeader.NameLengthAt)..]);
        var extraLength = ReadUInt16LittleEndian(zip[(header + LocalHeader.ExtraLengthAt)..]);
        return (int)Math.Min(zip.Length, (long)header + LocalHeaderLength + nameLength + extraLength);
    }

    private static List<ZipEntry>? ReadCentral(ReadOnlySpan<byte> zip)
    {
        if (FindCentral(zip) is not var (start, count) || start >= (ulong)zip.Length)
        {
            return null;
        }

        List<ZipEntry> entries = [];
        var rest = zip[(int)start..];
        while (rest.Length >= CentralHeaderLength && rest.StartsWith(CentralSignature))
        {
            int nameLength = ReadUInt16LittleEndian(rest[CentralHeader.NameLengthAt..]);
            int extraLength = ReadUInt16LittleEndian(rest[CentralHeader.ExtraLengthAt..]);
            int commentLength = ReadUInt16LittleEndian(rest[CentralHeader.CommentLengthAt..]);
            var length = CentralHeaderLength + nameLength + extraLength + commentLength;
            if (length > rest.Length)
            {
                return null;
            }

            var extra = rest.Slice(CentralHeaderLength + nameLength, extraLength);
            var zip64 = ExtraField(extra, Zip64Id);
            var unpacked = ReadSize(rest[CentralHeader.LengthAt..], ref zip64);
            var packed = ReadSize(rest[CentralHeader.PackedLengthAt..], ref zip64);
            var header = ReadSize(rest[CentralHeader.LocalHeaderOffsetAt..], ref zip64);
            if (header > zip.Length - LocalHeaderLength || !zip[(int)header..].StartsWith(LocalSignature))
            {
                return null;
            }

            var name = BestName(rest.Slice(CentralHeaderLength, nameLength), extra);
            entries.Add(
                CreateEntry(name, rest[CentralHeader.FlagsAt..], (int)header, packed) with
                {
                    Length = unpacked,
                }
            );
            rest = rest[length..];
        }

        return (ulong)entries.Count >= count && entries.Count > 0 ? entries : null;
    }

    // Returns where the end record starts, or -1. Only a comment of up to 65,535 bytes may follow that record.
    private static int FindEnd(ReadOnlySpan<byte> zip)
    {
        var from = Math.Max(0, zip.Length - EndLength - ushort.MaxValue);
        var end = from + zip[from..].LastIndexOf("PK\x05\x06"u8);
        return end < from || end > zip.Length - EndLength ? -1 : end;
    }

    // Reads the central directory's place and its count of entries from the end records (APPNOTE 4.3.14 to 4.3.16).
    private static (ulong Start, ulong Count)? FindCentral(ReadOnlySpan<byte> zip)
    {
        var end = FindEnd(zip);
        if (end < 0)
        {
            return null;
        }

        if (end >= LocatorLength + End64Length && zip[(end - LocatorLength)..].StartsWith("PK\x06\x07"u8))
        {
            var end64 = ReadUInt64LittleEndian(zip[(end - LocatorLength + Zip64EndRecord.OffsetInLocatorAt)..]);
            if (end64 > (ulong)(zip.Length - End64Length))
            {
                return null;
            }

            var record = zip[(int)end64..];
            return (
                ReadUInt64LittleEndian(record[Zip64EndRecord.DirectoryOffsetAt..]),
                ReadUInt64LittleEndian(record[Zip64EndRecord.EntryCountAt..])
            );
        }

        // A directory that does not end here belongs to a zip stored inside a truncated one.
        var start = ReadUInt32LittleEndian(zip[(end + EndRecord.DirectoryOffsetAt)..]);
        var length = ReadUInt32LittleEndian(zip[(end + EndRecord.DirectoryLengthAt)..]);
        var count = ReadUInt16LittleEndian(zip[(end + EndRecord.EntryCountAt)..]);
        return (long)start + length == end ? (start, count) : null;
    }

    private static List<ZipEntry> Salvage(ReadOnlySpan<byte> zip)
    {
        List<ZipEntry> entries = [];
        var mayHaveDescriptors = true;
        var position = 0;
        int gap;
        while ((gap = zip[position..].IndexOf(LocalSignature)) >= 0)
        {
            var header = position + gap;
            var rest = zip[header..];
            if (rest.Length < LocalHeaderLength)
            {
                break;
            }

            int nameLength = ReadUInt16LittleEndian(rest[LocalHeader.NameLengthAt..]);
            int extraLength = ReadUInt16LittleEndian(rest[LocalHeader.ExtraLengthAt..]);
            if (LocalHeaderLength + nameLength + extraLength > rest.Length)
            {
                break;
            }

            position = DataOffset(zip, header);
            var zip64 = ExtraField(rest.Slice(LocalHeaderLength + nameLength, extraLength), Zip64Id);
            _ = ReadSize(rest[LocalHeader.LengthAt..], ref zip64); // It comes first in the Zip64 field.
            var packed = ReadSize(rest[LocalHeader.PackedLengthAt..], ref zip64);
            if (packed == 0 && (rest[LocalHeader.FlagsAt] & DescriptorFlag) != 0)
            {
                // After one search has run to the end in vain no other is made, which keeps the time linear.
                var found = mayHaveDescriptors ? FindDescriptor(zip[position..]) : -1;
                mayHaveDescriptors = found >= 0;
                packed = mayHaveDescriptors ? found : long.MaxValue;
            }

            entries.Add(
                CreateEntry(rest.Slice(LocalHeaderLength, nameLength), rest[LocalHeader.FlagsAt..], header, packed)
            );
            if (packed <= zip.Length - position)
            {
                position += (int)packed;
            }
            else if (rest[(LocalHeaderLength + nameLength + extraLength)..].StartsWith(LocalSignature))
            {
                break; // The entry is a stored zip that was cut short, whose entries are not this zip's.
            }
        }

        return entries;
    }

    // Returns the length of the data, or -1. The descriptor after the data holds a checksum, that length and the
    // unpacked length, four bytes each. A signature before them is optional (APPNOTE 4.3.9).
    private static int FindDescriptor(ReadOnlySpan<byte> data)
    {
        var position = 0;
        int gap;
        while ((gap = data[position..].IndexOf("PK"u8)) >= 0)
        {
            position += gap;
            var rest = data[position..];
            var hasSignature = rest.Length >= DescriptorLength && rest.StartsWith("PK\x07\x08"u8);
            if (hasSignature && ReadUInt32LittleEndian(rest[8..]) == position)
            {
                return position;
            }

            // A descriptor without a signature ends where the next header starts.
            var start = position - DescriptorLength;
            var isAtHeader = rest.StartsWith(LocalSignature) || rest.StartsWith(CentralSignature);
            if (start >= 0 && isAtHeader && ReadUInt32LittleEndian(data[(start + 4)..]) == start)
            {
                return start;
            }

            position += 2;
        }

        return -1;
    }

    private static ZipEntry CreateEntry(
        ReadOnlySpan<byte> name,
        ReadOnlySpan<byte> flagsAndMethod,
        int header,
        long packed
    )
    {
        // In a double-byte code page a backslash may be half of a character, so only UTF-8 has them replaced.
        var isUtf8 = Utf8.IsValid(name);
        var path = isUtf8 ? Encoding.UTF8.GetString(name).Replace('\\', '/') : Encoding.Latin1.GetString(name);
        var method = ReadUInt16LittleEndian(flagsAndMethod[2..]);
        var isEncrypted = (flagsAndMethod[0] & EncryptedFlag) != 0;
        return new ZipEntry(path.TrimStart('/'), method, isEncrypted, header, packed) { HasLegacyName = !isUtf8 };
    }

    // Prefers the Unicode path field, which holds version 1, a checksum and then the name in UTF-8 (APPNOTE 4.6.9).
    private static ReadOnlySpan<byte> BestName(ReadOnlySpan<byte> name, ReadOnlySpan<byte> extra)
    {
        const int NameAt = 5;
        var field = ExtraField(extra, UnicodePathId);
        return field.Length > NameAt && field[0] == 1 ? field[NameAt..] : name;
    }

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

    // Reads a size or an offset. Each that is all ones has its value in the Zip64 field, in a fixed order (APPNOTE
    // 4.5.3).
    private static long ReadSize(ReadOnlySpan<byte> field, ref ReadOnlySpan<byte> zip64)
    {
        var narrow = ReadUInt32LittleEndian(field);
        if (narrow != uint.MaxValue || zip64.Length < 8)
        {
            return narrow;
        }

        var value = ReadInt64LittleEndian(zip64) & long.MaxValue;
        zip64 = zip64[8..];
        return value;
    }

    // The offsets of the fields in a local file header (APPNOTE 4.3.7).
    private static class LocalHeader
    {
        public const int FlagsAt = 6;
        public const int PackedLengthAt = 18;
        public const int LengthAt = 22;
        public const int NameLengthAt = 26;
        public const int ExtraLengthAt = 28;
    }

    // The offsets of the fields in a header of the central directory (APPNOTE 4.3.12).
    private static class CentralHeader
    {
        public const int FlagsAt = 8;
        public const int PackedLengthAt = 20;
        public const int LengthAt = 24;
        public const int NameLengthAt = 28;
        public const int ExtraLengthAt = 30;
        public const int CommentLengthAt = 32;
        public const int LocalHeaderOffsetAt = 42;
    }

    // The offsets of the fields in the Zip64 end record and in its locator (APPNOTE 4.3.14 and 4.3.15).
    private static class Zip64EndRecord
    {
        public const int EntryCountAt = 32;
        public const int DirectoryOffsetAt = 48;
        public const int OffsetInLocatorAt = 8;
    }

    // The offsets of the fields in the end record (APPNOTE 4.3.16).
    private static class EndRecord
    {
        public const int EntryCountAt = 10;
        public const int DirectoryLengthAt = 12;
        public const int DirectoryOffsetAt = 16;
    }
}
