using System.Text;
using System.Text.Unicode;
using IngestProxy.Extraction.Detection.Charsets;

namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>Names in the code page of the machine that packed them, which an archive does not state.</summary>
internal static class EntryNames
{
    private const int WesternDos = 850,
        Repeats = 8;

    public static string Decode(ReadOnlySpan<byte> name) => EncodingOf(name).GetString(name);

    public static Encoding EncodingOf(ReadOnlySpan<byte> names)
    {
        if (Utf8.IsValid(names))
        {
            return Encoding.UTF8;
        }

        if (IsWesternDos(names))
        {
            return Charset.Of(WesternDos).Encoding;
        }

        // The detector gives no verdict on a few characters.
        List<byte> sample = [];
        for (var count = 0; count < Repeats; count++)
        {
            sample.AddRange([.. names, (byte)' ']);
        }

        return CharsetDetector.Detect([.. sample]).Encoding;
    }

    // APPNOTE, appendix D. DOS has its accented letters where Windows has punctuation, and they stand among plain ones.
    private static bool IsWesternDos(ReadOnlySpan<byte> names)
    {
        int accented = 0,
            others = 0,
            plain = 0;
        foreach (var next in names)
        {
            if (next is (>= 0x80 and <= 0xA5) or 0xE1)
            {
                accented++;
            }
            else if (next >= 0x80)
            {
                others++;
            }
            else if (char.IsAsciiLetter((char)next))
            {
                plain++;
            }
        }

        return accented > 2 * others && plain > 2 * accented && names.ContainsAnyInRange((byte)0x80, (byte)0xA5);
    }
}
