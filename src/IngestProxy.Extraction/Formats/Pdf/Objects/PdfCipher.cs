using IngestProxy.Extraction.Containers;
using Org.BouncyCastle.Crypto;
using Org.BouncyCastle.Crypto.Digests;
using Org.BouncyCastle.Crypto.Modes;
using Org.BouncyCastle.Crypto.Parameters;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>Decrypts the strings and streams of a file (ISO 32000-2, 7.6.3).</summary>
/// <param name="key">The file's key.</param>
/// <param name="usesAes">Whether it is for AES, and not RC4.</param>
/// <param name="coversMetadata">Whether the XMP packet is encrypted too.</param>
internal sealed class PdfCipher(byte[] key, bool usesAes, bool coversMetadata)
{
    private const int Block = 16,
        LongKey = 32;

    public bool CoversMetadata => coversMetadata;

    public static byte[] Hash(IDigest digest, byte[] data)
    {
        digest.BlockUpdate(data, 0, data.Length);
        var hash = new byte[digest.GetDigestSize()];
        digest.DoFinal(hash, 0);
        return hash;
    }

    /// <summary>AES in CBC mode, of the whole blocks in <paramref name="data"/>.</summary>
    public static byte[] Aes(bool encrypts, ReadOnlySpan<byte> key, ReadOnlySpan<byte> vector, ReadOnlySpan<byte> data)
    {
        var engine = new CbcBlockCipher(AesUtilities.CreateEngine());
        var output = new byte[data.Length / Block * Block];
        engine.Init(encrypts, new ParametersWithIV(new KeyParameter(key), vector));
        for (var at = 0; at < output.Length; at += Block)
        {
            engine.ProcessBlock(data[at..], output.AsSpan(at));
        }

        return output;
    }

    public ReadOnlyMemory<byte> Decrypt(ReadOnlySpan<byte> data, int number, int generation)
    {
        var own = key.Length == LongKey ? key : KeyOf(number, generation);
        if (!usesAes)
        {
            return Rc4.Decrypt(own, data);
        }

        if (data.Length < 2 * Block)
        {
            return default;
        }

        var padded = Aes(encrypts: false, own, data[..Block], data[Block..]);
        return padded.AsMemory(0, padded.Length - Math.Min((int)padded[^1], Block));
    }

    // Algorithm 1.
    private byte[] KeyOf(int number, int generation)
    {
        byte[] input =
        [
            .. key,
            (byte)number,
            (byte)(number >> 8),
            (byte)(number >> 16),
            (byte)generation,
            (byte)(generation >> 8),
            .. usesAes ? "sAlT"u8 : [],
        ];
        return Hash(new MD5Digest(), input)[..Math.Min(key.Length + 5, Block)];
    }
}
