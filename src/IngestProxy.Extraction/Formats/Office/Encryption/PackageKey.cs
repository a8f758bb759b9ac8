using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Office.Encryption;

/// <summary>Decrypts an OOXML package under standard ([MS-OFFCRYPTO] 2.3.4.5) or agile (2.3.4.10) encryption.</summary>
internal sealed class PackageKey
{
    public const int SegmentLength = 4096;

    private const int BlockLength = 16,
        StandardSpins = 50_000,
        MostSpins = 10_000_000;

    private readonly byte[] _key;
    private readonly Parameters? _agile;

    private PackageKey(byte[] key, Parameters? agile)
    {
        _key = key;
        _agile = agile;
    }

    /// <summary>The key for an <c>EncryptionInfo</c> stream, or null if the password is wrong.</summary>
    public static PackageKey? TryCreate(ByteRange info, string password) =>
        info.U16(2) == 4 ? TryAgile(info.Cut(8), password) : TryStandard(new CryptoApiHeader(info), password);

    public byte[] DecryptSegment(ByteRange segment, int index) =>
        Decrypt(
            _key,
            segment,
            _agile is { } data
                ? Fit(Hash(data.Hash, [.. data.Salt, .. BitConverter.GetBytes(index)]), BlockLength)
                : null
        );

    // 2.3.4.7 and 2.3.4.9
    private static PackageKey? TryStandard(CryptoApiHeader header, string password)
    {
        if (header.KeyLength is not (16 or 24 or 32))
        {
            return null;
        }

        var sha1 = HashAlgorithmName.SHA1;
        var final = Hash(sha1, [.. Spin(sha1, header.Salt.Span, password, StandardSpins), 0, 0, 0, 0]);
        byte[] Derive(int fill) =>
            Hash(sha1, [.. Enumerable.Range(0, 64).Select(i => (byte)(fill ^ final.ElementAtOrDefault(i)))]);
        byte[] key = [.. Derive(0x36).Concat(Derive(0x5C)).Take(header.KeyLength)];
        var expected = Hash(sha1, Decrypt(key, header.EncryptedVerifier, null));
        return Decrypt(key, header.EncryptedVerifierHash, null).AsSpan().StartsWith(expected)
            ? new PackageKey(key, null)
            : null;
    }

    // 2.3.4.11 to 2.3.4.13
    private static PackageKey? TryAgile(ByteRange descriptor, string password)
    {
        using var xml = new PartReader(() => new MemoryReadStream(descriptor.Memory));
        if (!xml.NextDescendant(PartReader.Document, "keyData"))
        {
            return null;
        }

        var data = Parameters.Read(xml);
        while (xml.NextDescendant(PartReader.Document, "encryptedKey"))
        {
            if (xml.Number("spinCount") is not (int spins and <= MostSpins))
            {
                continue; // A key for a certificate has none.
            }

            var own = Parameters.Read(xml);
            var spun = Spin(own.Hash, own.Salt, password, spins);
            byte[] Open(string attribute, ReadOnlySpan<byte> purpose) =>
                Decrypt(
                    Fit(Hash(own.Hash, [.. spun, .. purpose]), own.KeyLength),
                    BytesOf(xml[attribute]),
                    Fit(own.Salt, BlockLength)
                );

            var verifier = Fit(
                Open("encryptedVerifierHashInput", [0xFE, 0xA7, 0xD2, 0x76, 0x3B, 0x4B, 0x9E, 0x79]),
                own.Salt.Length
            );
            var verifierHash = Open("encryptedVerifierHashValue", [0xD7, 0xAA, 0x0F, 0x6D, 0x30, 0x61, 0x34, 0x4E]);
            if (!verifierHash.AsSpan().StartsWith(Hash(own.Hash, verifier)))
            {
                return null;
            }

            return new PackageKey(
                Fit(Open("encryptedKeyValue", [0x14, 0x6E, 0x0B, 0xE7, 0xAB, 0xAC, 0xD0, 0xD6]), data.KeyLength),
                data
            );
        }

        return null;
    }

    private static byte[] Spin(HashAlgorithmName algorithm, ReadOnlySpan<byte> salt, string password, int spins)
    {
        using var hash = IncrementalHash.CreateHash(algorithm);
        byte[] state = [0, 0, 0, 0, .. Hash(algorithm, [.. salt, .. Encoding.Unicode.GetBytes(password)])];
        for (var i = 0; i < spins; i++)
        {
            BinaryPrimitives.WriteInt32LittleEndian(state, i);
            hash.AppendData(state);
            hash.GetHashAndReset(state.AsSpan(sizeof(int)));
        }

        return state[sizeof(int)..];
    }

    private static byte[] Decrypt(byte[] key, ByteRange data, byte[]? vector)
    {
        using var aes = Aes.Create();
        aes.Key = key;
        var blocks = data.Span[..(data.Length - (data.Length % BlockLength))];
        return vector is null
            ? aes.DecryptEcb(blocks, PaddingMode.None)
            : aes.DecryptCbc(blocks, vector, PaddingMode.None);
    }

    private static byte[] Hash(HashAlgorithmName algorithm, byte[] data) =>
        CryptographicOperations.HashData(algorithm, data);

    private static byte[] BytesOf(string? base64) =>
        System.Buffers.Text.Base64.IsValid(base64)
            ? Convert.FromBase64String(base64 ?? "")
            : throw new InvalidDataException("the description of its encryption is damaged.");

    private static byte[] Fit(byte[] bytes, int length) =>
        [.. bytes.Concat(Enumerable.Repeat((byte)0x36, length)).Take(length)];

    private sealed record Parameters(HashAlgorithmName Hash, byte[] Salt, int KeyLength)
    {
        public static Parameters Read(PartReader xml)
        {
            var hash = xml["hashAlgorithm"]?.Replace("-", "");
            var bits = xml.Number("keyBits");
            if (
                xml["cipherAlgorithm"] is not "AES"
                || xml["cipherChaining"] is not "ChainingModeCBC"
                || hash is not ("MD5" or "SHA1" or "SHA256" or "SHA384" or "SHA512")
                || bits is not (128 or 192 or 256)
            )
            {
                throw new ExtractionException(
                    ExtractionFailure.Locked,
                    "The Office file is locked with a cipher that is not supported."
                );
            }

            return new(new HashAlgorithmName(hash), BytesOf(xml["saltValue"]), bits.Value / 8);
        }
    }
}
