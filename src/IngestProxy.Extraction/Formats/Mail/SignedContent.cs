using System.Security.Cryptography;
using System.Security.Cryptography.Pkcs;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Mail;

/// <summary>The body that an S/MIME signature wraps (RFC 8551, 3.5.2). The signature is not checked, so nothing is fetched.</summary>
internal static class SignedContent
{
    public static void Write(ReadOnlyMemory<byte> bytes, ExtractionContext context)
    {
        var signed = new SignedCms();
        try
        {
            signed.Decode(bytes.Span);
        }
        catch (CryptographicException)
        {
            return; // It is encrypted, not signed: only the mail's headers can be read.
        }

        context.ExtractEmbedded(new DocumentInput(signed.ContentInfo.Content, "signed.eml"));
    }
}
