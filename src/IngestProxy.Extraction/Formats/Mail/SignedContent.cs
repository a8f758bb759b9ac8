using System.Security.Cryptography;
using System.Security.Cryptography.Pkcs;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Mail;

/// <summary>
/// The body that an S/MIME signature wraps (RFC 8551, 3.5.2). The signature is not checked, so nothing is fetched.
/// </summary>
internal static class SignedContent
{
    public static void Write(ReadOnlyMemory<byte> bytes, string? name, ExtractionContext context)
    {
        var signed = new SignedCms();
        try
        {
            signed.Decode(bytes.Span);
        }
        catch (CryptographicException)
        {
            // It is encrypted, not signed: only the mail's headers can be read.

            context.ListNeedingKey(name, "application/pkcs7-mime");
            return;
        }

        WriteBody(signed.ContentInfo.Content, name, context);
    }

    /// <summary>Writes what was signed: the mail's own body, or a file.</summary>
    public static void WriteBody(ReadOnlyMemory<byte> body, string? name, ExtractionContext context) =>
        context.ExtractPiece(new DocumentInput(body, "signed.eml"), MailExtractor.Reads, name);
}
