using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Office.Encryption;

/// <summary>Undoes XOR obfuscation ([MS-OFFCRYPTO] 2.3.7).</summary>
internal sealed class XorKey
{
    private const int LongestPassword = 15;

    private readonly byte[] _pattern;

    private XorKey(byte[] pattern) => _pattern = pattern;

    private static ReadOnlySpan<byte> Padding =>
        [0xBB, 0xFF, 0xFF, 0xBA, 0xFF, 0xFF, 0xB9, 0x80, 0, 0xBE, 0x0F, 0, 0xBF, 0x0F, 0];

    /// <returns>Null if the password does not give the file's key and verifier.</returns>
    public static XorKey? TryCreate(string password, int key, int verifier)
    {
        byte[] typed =
        [
            .. password.Take(LongestPassword).Select(letter => (byte)((byte)letter == 0 ? letter >> 8 : letter)),
        ];
        if (typed.Length == 0 || KeyOf(typed) != key || VerifierOf(typed) != verifier)
        {
            return null;
        }

        byte[] padded = [.. typed, .. Padding[..(16 - typed.Length)]];
        return new XorKey([.. padded.Select((value, index) => (byte)(value ^ (key >> (8 * (index & 1)))))]);
    }

    /// <summary>Method 1, for the data of an Excel record. The pattern starts at <paramref name="phase"/>.</summary>
    public void DecryptRecord(Span<byte> data, int phase)
    {
        for (var i = 0; i < data.Length; i++)
        {
            data[i] = (byte)(byte.RotateLeft(data[i], 3) ^ byte.RotateLeft(_pattern[(phase + i) & 15], 2));
        }
    }

    /// <summary>Method 2, for a stream of Word. It leaves alone a byte that is zero or would become zero.</summary>
    public byte[] DecryptStream(ByteRange stream)
    {
        var data = stream.Span.ToArray();
        for (var i = 0; i < data.Length; i++)
        {
            var plain = (byte)(data[i] ^ byte.RotateRight(_pattern[i & 15], 1));
            if (data[i] != 0 && plain != 0)
            {
                data[i] = plain;
            }
        }

        return data;
    }

    // The tables of 2.3.7.2 are the successive states of this shift register.
    private static int KeyOf(byte[] password)
    {
        int key = 0,
            weight = 0x8000,
            initial = 0xFFFF;
        for (var bit = 0; bit < 8 * password.Length; bit++)
        {
            (weight, initial) = (Step(weight), Step(initial));
            if ((((password[^((bit / 8) + 1)] & 0x7F) >> (bit % 8)) & 1) != 0)
            {
                key ^= weight;
            }
        }

        return key ^ initial;

        static int Step(int state) => ((state << 1) & 0xFFFF) ^ (state >= 0x8000 ? 0x1021 : 0);
    }

    private static int VerifierOf(byte[] password)
    {
        var verifier = 0;
        foreach (var value in Enumerable.Reverse(password).Append((byte)password.Length))
        {
            var rotated = ((verifier >> 14) & 1) | ((verifier << 1) & 0x7FFF);
            verifier = rotated ^ value;
        }

        return verifier ^ 0xCE4B;
    }
}
