using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Office.Encryption;

/// <summary>Decrypts by RC4 ([MS-OFFCRYPTO] 2.3.6) and RC4 CryptoAPI (2.3.5).</summary>
[SuppressMessage("Security", "CA5350", Justification = "The file format prescribes SHA-1.")]
[SuppressMessage("Security", "CA5351", Justification = "The file format prescribes MD5.")]
internal sealed class Rc4Key
{
    private const int ShortKeyLength = 5,
        VerifierLength = 16;

    private readonly byte[] _secret;
    private readonly int? _cryptoApiKeyLength;

    private Rc4Key(byte[] secret, int? cryptoApiKeyLength)
    {
        _secret = secret;
        _cryptoApiKeyLength = cryptoApiKeyLength;
    }

    /// <summary>The key for an encryption header, or null if the password is wrong.</summary>
    public static Rc4Key? TryCreate(ByteRange info, string password)
    {
        var typed = Encoding.Unicode.GetBytes(password);
        if (info.U16(2) == 1)
        {
            byte[] salted = [.. MD5.HashData(typed).AsSpan(0, ShortKeyLength), .. info.Cut(4, 16).Span];
            var secret = MD5.HashData([.. Enumerable.Repeat(salted, 16).SelectMany(bytes => bytes)])[..ShortKeyLength];
            return new Rc4Key(secret, null).IfVerified([.. info.Cut(20, 32).Span], MD5.HashData);
        }

        var header = new CryptoApiHeader(info);
        return new Rc4Key(SHA1.HashData([.. header.Salt.Span, .. typed]), Math.Min(header.KeyLength, 16)).IfVerified(
            [.. header.EncryptedVerifier.Span, .. header.EncryptedVerifierHash.Cut(0, 20).Span],
            SHA1.HashData
        );
    }

    /// <summary>Decrypts a stream whose key changes with each block.</summary>
    public byte[] DecryptBlocks(ByteRange stream, int blockLength)
    {
        var plain = stream.Span.ToArray();
        for (var (block, at) = (0, 0); at < plain.Length; block++, at += blockLength)
        {
            Rc4.Apply(KeyOf(block), plain.AsSpan(at, Math.Min(blockLength, plain.Length - at)));
        }

        return plain;
    }

    public ByteRange Decrypt(ByteRange bytes, int block) => Rc4.Decrypt(KeyOf(block), bytes.Span);

    /// <summary>One of the streams in the encrypted summary (2.3.5.4), where a file may hide its properties.</summary>
    public ByteRange FindInSummary(ByteRange summary, string name)
    {
        var head = Decrypt(summary.Cut(0, 8), 0);
        var list = Decrypt(summary.Cut(head.U32(0), head.U32(4)), 0);
        for (var entry = list.Cut(4); !entry.IsEmpty; entry = entry.Cut(18 + (2 * entry.U8(10))))
        {
            if (entry.Cut(16, 2 * entry.U8(10)).Utf16() == name)
            {
                return Decrypt(summary.Cut(entry.U32(0), entry.U32(4)), entry.U16(8));
            }
        }

        return default;
    }

    private Rc4Key? IfVerified(byte[] verifierAndHash, Func<byte[], byte[]> hash)
    {
        if (verifierAndHash.Length <= VerifierLength)
        {
            return null;
        }

        Rc4.Apply(KeyOf(0), verifierAndHash);
        return hash(verifierAndHash[..VerifierLength]).AsSpan().SequenceEqual(verifierAndHash.AsSpan(VerifierLength))
            ? this
            : null;
    }

    private byte[] KeyOf(int block)
    {
        byte[] input = [.. _secret, .. BitConverter.GetBytes(block)];
        if (_cryptoApiKeyLength is not { } length)
        {
            return MD5.HashData(input);
        }

        var key = SHA1.HashData(input)[..length];
        return length == ShortKeyLength ? [.. key, .. new byte[11]] : key;
    }
}
