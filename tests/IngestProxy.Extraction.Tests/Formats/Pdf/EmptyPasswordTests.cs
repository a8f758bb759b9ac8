using System.Security.Cryptography;
using System.Text;

namespace IngestProxy.Extraction.Tests.Formats.Pdf;

public sealed class EmptyPasswordTests
{
    [Fact]
    public void A_file_whose_owner_has_an_empty_password_opens_without_one()
    {
        var both = BothReaders.Read(Encrypted(user: "secret", owner: ""));

        both.AssertEqual(BothReaders.WholeFile);
        Assert.Equal("Harbour", both.Text.Trim());
    }

    [Fact]
    public void A_file_with_two_real_passwords_stays_locked() =>
        Assert.Equal(
            ExtractionFailure.Locked,
            Assert.Throws<ExtractionException>(() => Reader.Read(Encrypted(user: "secret", owner: "other"))).Failure
        );

    // Revision 5 of the standard security handler.
    private static byte[] Encrypted(string user, string owner)
    {
        var key = SHA256.HashData("key"u8);
        var zeros = new byte[16];
        var (userCheck, userKey) = Entries(user, []);
        var (ownerCheck, ownerKey) = Entries(owner, userCheck);
        var rights = Encrypt(key, [0xFC, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, .. "Tadb0000"u8], PaddingMode.None);
        byte[] content = [.. zeros, .. Encrypt(key, [.. "BT /F 12 Tf 50 700 Td (Harbour) Tj ET"u8], PaddingMode.PKCS7)];
        var settings =
            "<</Filter/Standard/V 5/R 5/Length 256/P -4"
            + "/CF<</StdCF<</CFM/AESV3/Length 32>>>>/StmF/StdCF/StrF/StdCF"
            + $"/U{Hex(userCheck)}/UE{Hex(userKey)}/O{Hex(ownerCheck)}/OE{Hex(ownerKey)}/Perms{Hex(rights)}>>";
        var stream = PdfBuilder.Stream(Encoding.Latin1.GetString(content));
        var pdf = new PdfBuilder { Page = "/Contents 6 0 R", Objects = [stream, settings] }.Build();
        return Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(pdf).Replace("trailer<<", "trailer<</Encrypt 7 0 R"));

        (byte[] Check, byte[] WrappedKey) Entries(string password, byte[] covered)
        {
            var hash = SHA256.HashData([.. Encoding.UTF8.GetBytes(password), .. "saltsalt"u8, .. covered]);
            return ([.. hash, .. "saltsaltsaltsalt"u8], Encrypt(hash, key, PaddingMode.None));
        }
    }

    private static byte[] Encrypt(byte[] key, byte[] data, PaddingMode padding)
    {
        using var aes = Aes.Create();
        aes.Key = key;
        return aes.EncryptCbc(data, new byte[16], padding);
    }

    private static string Hex(byte[] bytes) => $"<{Convert.ToHexString(bytes)}>";
}
