using IngestProxy.Extraction.Containers;
using Org.BouncyCastle.Crypto;
using Org.BouncyCastle.Crypto.Digests;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>
/// The standard security handler (ISO 32000-2, 7.6.4), for a file that opens without a password and only restricts
/// printing or editing. Real passwords are left to PDFium.
/// </summary>
internal static class PdfSecurity
{
    private const int SaltLength = 8;

    // What fills a password up to 32 bytes, and so all of an empty one.
    // csharpier-ignore
    private static ReadOnlySpan<byte> Padding =>
        [
            0x28, 0xBF, 0x4E, 0x5E, 0x4E, 0x75, 0x8A, 0x41, 0x64, 0x00, 0x4E, 0x56, 0xFF, 0xFA, 0x01, 0x08, 0x2E, 0x2E,
            0x00, 0xB6, 0xD0, 0x68, 0x3E, 0x80, 0x2F, 0x0C, 0xA9, 0xFE, 0x64, 0x53, 0x69, 0x7A,
        ];

    /// <returns>Null if the file needs a password, or is encrypted in some other way.</returns>
    public static PdfCipher? OpenWithoutPassword(PdfDictionary trailer)
    {
        if (trailer.Dictionary("Encrypt") is not { } settings || settings.Name("Filter") is not "Standard")
        {
            return null;
        }

        var name = settings.Name("StmF");
        var filter =
            name is not null && name == settings.Name("StrF") ? settings.Dictionary("CF")?.Dictionary(name) : null;
        var coversMetadata = settings["EncryptMetadata"] is not false;
        var method = filter?.Name("CFM");
        var key = (settings.Number("V"), settings.Number("R"), method) switch
        {
            (1, 2 or 3, null) => ShortKey(trailer, settings, 5, coversMetadata: true),
            (2, 2 or 3, null) when (settings.Number("Length") ?? 40) is >= 40 and <= 128 and var bits => ShortKey(
                trailer,
                settings,
                (int)bits / 8,
                coversMetadata: true
            ),
            (4, 4, "V2" or "AESV2") => ShortKey(trailer, settings, 16, coversMetadata),
            (5, 5 or 6, "AESV3") => Unwrap(settings, asOwner: false),
            _ => null,
        };
        return key is null ? null : new PdfCipher(key, method is "AESV2" or "AESV3", coversMetadata || method is null);
    }

    // Algorithm 2 makes the key, and 4 or 5 checks it.
    private static byte[]? ShortKey(PdfDictionary trailer, PdfDictionary settings, int length, bool coversMetadata)
    {
        if (settings["O"] is not byte[] owner || settings["U"] is not byte[] { Length: >= 16 } user)
        {
            return null;
        }

        var id = trailer.List("ID") is [var first, ..] && trailer.Resolve(first) is byte[] bytes ? bytes : [];
        var digest = new MD5Digest();
        var rights = settings.Number("P") ?? 0;
        var isOld = settings.Number("R") == 2;
        byte[] seed =
        [
            .. Padding,
            .. owner,
            (byte)rights,
            (byte)(rights >> 8),
            (byte)(rights >> 16),
            (byte)(rights >> 24),
            .. id,
        ];
        var key = PdfCipher.Hash(digest, coversMetadata ? seed : [.. seed, 0xFF, 0xFF, 0xFF, 0xFF])[..length];
        for (var round = 0; round < (isOld ? 0 : 50); round++)
        {
            key = PdfCipher.Hash(digest, key)[..length];
        }

        var check = isOld ? Padding : PdfCipher.Hash(digest, [.. Padding, .. id]);
        for (var round = 0; round < (isOld ? 1 : 20); round++)
        {
            check = Rc4.Decrypt(Array.ConvertAll(key, part => (byte)(part ^ round)), check);
        }

        return check[..16].SequenceEqual(user.AsSpan(0, 16)) ? key : null;
    }

    /// <summary>
    /// The entries U and UE for an empty user password, in a file that opens because its owner's password is empty.
    /// They are those of revision 5, which differs from 6 only in its cheaper hash.
    /// </summary>
    /// <returns>Null for any other file.</returns>
    public static (byte[] Check, byte[] WrappedKey)? AsEmptyUserPassword(PdfDictionary settings)
    {
        if (settings.Name("Filter") is not "Standard" || settings.Number("R") is not (5 or 6))
        {
            return null;
        }

        if (Unwrap(settings, asOwner: true) is not { } key)
        {
            return null;
        }

        var salt = new byte[SaltLength];
        var hash = Hash(salt, [], isHardened: false);
        return ([.. hash, .. salt, .. salt], PdfCipher.Aes(encrypts: true, hash, new byte[16], key));
    }

    // Algorithm 2.A: U holds a hash, the salt that checks it, and the salt of the key that unwraps UE. So do O and OE,
    // whose hashes also cover U.
    private static byte[]? Unwrap(PdfDictionary settings, bool asOwner)
    {
        if (settings["U"] is not byte[] { Length: >= 48 } user)
        {
            return null;
        }

        if (settings[asOwner ? "O" : "U"] is not byte[] { Length: >= 48 } check)
        {
            return null;
        }

        if (settings[asOwner ? "OE" : "UE"] is not byte[] { Length: >= 32 } wrapped)
        {
            return null;
        }

        var covered = asOwner ? user[..48] : [];
        var isHardened = settings.Number("R") == 6;
        if (!Hash(check[32..40], covered, isHardened).AsSpan().SequenceEqual(check.AsSpan(0, 32)))
        {
            return null;
        }

        var wrappingKey = Hash(check[40..48], covered, isHardened);
        return PdfCipher.Aes(encrypts: false, wrappingKey, new byte[16], wrapped.AsSpan(0, 32));
    }

    // Algorithm 2.B, for an empty password.
    private static byte[] Hash(byte[] salt, byte[] covered, bool isHardened)
    {
        const int Repeats = 64,
            LeastRounds = 64;
        IDigest[] digests = [new Sha256Digest(), new Sha384Digest(), new Sha512Digest()];
        var hash = PdfCipher.Hash(digests[0], [.. salt, .. covered]);
        for (var (rounds, last) = (0, 0); isHardened && (rounds < LeastRounds || last > rounds - 32); rounds++)
        {
            byte[] once = [.. hash, .. covered];
            var repeated = new byte[Repeats * once.Length];
            for (var at = 0; at < repeated.Length; at += once.Length)
            {
                once.CopyTo(repeated, at);
            }

            var mixed = PdfCipher.Aes(encrypts: true, hash.AsSpan(0, 16), hash.AsSpan(16, 16), repeated);

            // The first 16 bytes as a number, modulo 3, which is the sum of the bytes modulo 3.
            var sum = 0;
            foreach (var part in mixed.AsSpan(0, 16))
            {
                sum += part;
            }

            (hash, last) = (PdfCipher.Hash(digests[sum % 3], mixed), mixed[^1]);
        }

        return hash[..32];
    }
}
