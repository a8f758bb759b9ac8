using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Markup;
using Org.BouncyCastle.Crypto;
using Org.BouncyCastle.Crypto.Engines;
using Org.BouncyCastle.Crypto.Generators;
using Org.BouncyCastle.Crypto.Modes;
using Org.BouncyCastle.Crypto.Parameters;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>
/// How one file of a package is encrypted: its <c>manifest:encryption-data</c> (ODF 1.3, part 2, 4.4).
/// </summary>
internal sealed class EntryEncryption
{
    // Several times what LibreOffice asks for. A file must not be able to buy any amount of work.
    private const int MaxIterations = 6_000_000,
        MaxPasses = 32,
        MaxKibibytes = 256 << 10,
        MaxLanes = 64;
    private const int CheckedLength = 1024,
        NonceLength = 12,
        TagLength = 16;

    private readonly string _cipher = "",
        _derivation = "";
    private readonly byte[] _checksum,
        _vector = [],
        _salt = [];
    private readonly HashAlgorithmName _checksumHash,
        _passwordHash = HashAlgorithmName.SHA1;
    private readonly int _keyLength,
        _iterations,
        _kibibytes,
        _lanes;

    public EntryEncryption(PartReader xml)
    {
        (_checksum, _checksumHash) = (BytesOf(xml["checksum"]), HashOf(xml["checksum-type"]));
        for (var data = xml.Enter(); xml.NextChild(data); )
        {
            if (xml.Name is "algorithm")
            {
                (_cipher, _vector) = (xml["algorithm-name"] ?? "", BytesOf(xml["initialisation-vector"]));
            }

            if (xml.Name is "start-key-generation")
            {
                _passwordHash = HashOf(xml["start-key-generation-name"]);
            }

            if (xml.Name is not "key-derivation")
            {
                continue;
            }

            (_derivation, _salt, _keyLength) = (
                xml["key-derivation-name"] ?? "",
                BytesOf(xml["salt"]),
                xml.Number("key-size") ?? 16
            );
            _iterations = xml.Number("iteration-count") ?? xml.Number("argon2-iterations") ?? 0;
            (_kibibytes, _lanes) = (xml.Number("argon2-memory") ?? 0, xml.Number("argon2-lanes") ?? 0);
        }
    }

    /// <returns>The file, still deflated. Null if the password is wrong.</returns>
    public byte[]? Decrypt(ReadOnlySpan<byte> data, string password)
    {
        var key = DeriveKey(CryptographicOperations.HashData(_passwordHash, Encoding.UTF8.GetBytes(password)));
        if (Names(_cipher, "-gcm"))
        {
            return DecryptGcm(data, key);
        }

        var plain =
            Names(_cipher, "-cbc") ? DecryptCbc(data, key)
            : Names(_cipher, "blowfish") ? DecryptBlowfish(data, key)
            : throw Unknown();
        var checksum = CryptographicOperations.HashData(
            _checksumHash,
            plain.AsSpan(0, Math.Min(plain.Length, CheckedLength))
        );
        return checksum.AsSpan().SequenceEqual(_checksum) ? plain : null;
    }

    private static bool Names(string? name, string part) =>
        name?.Contains(part, StringComparison.OrdinalIgnoreCase) is true;

    private static HashAlgorithmName HashOf(string? name) =>
        Names(name, "sha256") ? HashAlgorithmName.SHA256 : HashAlgorithmName.SHA1;

    private static byte[] BytesOf(string? base64) =>
        Base64.IsValid(base64) ? Convert.FromBase64String(base64 ?? "") : [];

    private static InvalidDataException DamagedVector() =>
        new("its cipher's initialisation vector has the wrong length.");

    private static ExtractionException Unknown() =>
        new(ExtractionFailure.Locked, "The OpenDocument file is locked with a key, or in a way that is not supported.");

    // XML Encryption 1.1, 5.2.4: the nonce, the text, the tag.
    private static byte[]? DecryptGcm(ReadOnlySpan<byte> data, byte[] key)
    {
        if (data.Length < NonceLength + TagLength)
        {
            throw new EndOfStreamException();
        }

        var plain = new byte[data.Length - NonceLength - TagLength];
        using var aes = new AesGcm(key, TagLength);
        try
        {
            aes.Decrypt(data[..NonceLength], data[NonceLength..^TagLength], data[^TagLength..], plain);
            return plain;
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }
    }

    private byte[] DeriveKey(byte[] start)
    {
        if (_keyLength is not (16 or 24 or 32))
        {
            throw Unknown();
        }

        if (Names(_derivation, "pbkdf2") && _iterations is > 0 and <= MaxIterations)
        {
            return Rfc2898DeriveBytes.Pbkdf2(start, _salt, _iterations, HashAlgorithmName.SHA1, _keyLength);
        }

        if (
            !Names(_derivation, "argon2id")
            || _iterations is < 1 or > MaxPasses
            || _kibibytes is < 1 or > MaxKibibytes
            || _lanes is < 1 or > MaxLanes
        )
        {
            throw Unknown();
        }

        return LibraryCall.Run(() => DeriveByArgon2(start), "the description of its encryption is damaged.");
    }

    private byte[] DeriveByArgon2(byte[] start)
    {
        var argon = new Argon2BytesGenerator();
        var key = new byte[_keyLength];
        argon.Init(
            new Argon2Parameters.Builder(Argon2Parameters.Argon2id)
                .WithSalt(_salt)
                .WithIterations(_iterations)
                .WithMemoryAsKB(_kibibytes)
                .WithParallelism(_lanes)
                .Build()
        );
        argon.GenerateBytes(start, key);
        return key;
    }

    // XML Encryption 1.1, 5.2.1: the last byte counts the padding.
    private byte[] DecryptCbc(ReadOnlySpan<byte> data, byte[] key)
    {
        if (_vector.Length != 16)
        {
            throw DamagedVector();
        }

        using var aes = Aes.Create();
        aes.Key = key;
        var plain = aes.DecryptCbc(data[..(data.Length & ~15)], _vector, PaddingMode.None);
        return plain is [.., <= 16 and var padding] ? plain[..^padding] : plain;
    }

    private byte[] DecryptBlowfish(ReadOnlySpan<byte> data, byte[] key)
    {
        if (_vector.Length != 8)
        {
            throw DamagedVector();
        }

        var cipher = new BufferedBlockCipher(new CfbBlockCipher(new BlowfishEngine(), 64));
        cipher.Init(forEncryption: false, new ParametersWithIV(new KeyParameter(key), _vector));
        return cipher.DoFinal(data.ToArray());
    }
}
